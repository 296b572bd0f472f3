"""The estimate of cost, the bill of materials and the suppliers' folders."""

import csv
import re
import zipfile

import numpy as np
import pytest

import gearwright
from gearwright.sizing.core.design import Cost
from gearwright.sizing.core.materials import material
from gearwright.sizing.cost.estimate import estimate
from gearwright.sizing.cost.pieces import gear_cost
from gearwright.sizing.kinds.gearbox.measures import measure
from support import examples
from support.machines import pin

GEAR = {"kind": "gear", "module": 2, "teeth": 30, "face_width": 20, "bore": 20, "keyway": True}
FREE = {name: 0 for name in Cost.model_fields if name.endswith(("_rate", "_price", "_lot"))}


def report(source, **overrides):
    return gearwright.size(gearwright.load(source, overrides)).report


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_stock_is_priced_by_its_mass():
    """Ø20 × 96 comes from Ø22 × 100, which weighs 0.2984 kg."""
    found = estimate([(pin("pin", 20, 96), 3)], [], Cost(**FREE | {"steel_price": 10}))
    assert found.terms == {"stock": pytest.approx(3 * 2.984, rel=1e-3)}


def test_an_order_shares_its_setups_and_nothing_else():
    one, ten = (report(GEAR, cost={"quantity": quantity})["cost_terms"] for quantity in (1, 10))
    assert ten == pytest.approx(one | {"setups": one["setups"] / 10}, abs=0.01)


@pytest.mark.parametrize(
    ("change", "term"),
    [
        ({"teeth": 60}, "teeth"),
        ({"face_width": 40}, "stock"),
        ({"material": "AISI 8620"}, "treatment"),
        ({"material": "AISI 8620"}, "tolerances"),
        ({"hub": {"diameter": 35, "length": 30}}, "cutting"),
        ({"cost": {"setup_time": 1}}, "setups"),
    ],
)
def test_more_work_costs_more(change, term):
    assert report(GEAR | change)["cost_terms"][term] > report(GEAR)["cost_terms"].get(term, 0)


def test_a_quoted_price_replaces_the_estimate():
    quoted = report(GEAR, cost={"prices": {"ge*": 41.5}, "currency": "EUR"})
    assert (quoted["cost"], quoted["currency"], quoted["cost_terms"]) == (41.5, "EUR", {"quoted": 41.5})


def test_the_searchs_rough_price_follows_the_estimate():
    teeth, steel, rates = np.array([20, 50, 110]), material("AISI 4140"), Cost(quantity=20)
    exact = [report(GEAR | {"teeth": int(z), "bore": 12}, cost={"quantity": 20})["cost"] for z in teeth]
    assert gear_cost(2.0 * teeth, 20.0, 2.0, steel, rates) == pytest.approx(exact, rel=0.3)


def test_a_gearbox_lists_its_oil_and_its_terms_add_up():
    sized = examples.sized("gearbox")
    found = sized.report
    oil, *others = found["consumables"]
    assert oil["name"] == f"gear oil {found['values']['oil.grade']}"
    assert 0 <= oil["quantity"] - found["values"]["housing.oil.volume"] < 0.05
    assert any("sealant" in each["name"] for each in others)
    parts = sum(part["quantity"] * part["cost"] for part in found["parts"])
    assert parts + found["cost_terms"]["consumables"] == pytest.approx(found["cost"], abs=0.5)
    assert measure("cost", sized.resolved, sized.record) == pytest.approx(found["cost"], abs=0.1)


def test_a_chain_has_one_connecting_link():
    (link,) = report("chain-drive")["consumables"]
    assert "connecting link" in link["name"] and link["quantity"] == 1


@pytest.mark.slow
def test_each_supplier_gets_its_own_parts_for_the_whole_order(tmp_path):
    gears = {
        "sun": {"teeth": 12, "material": "PETG", "hub": {"diameter": 8, "length": 5}},
        "planet": {"teeth": 12, "material": "AISI 8620"},
        "ring": {"process": "laser"},
    }
    design = {"kind": "planetary", "module": 1, "face_width": 6, "cost": {"quantity": 5}, **gears}
    result = gearwright.build(gearwright.load(design))
    result.export(tmp_path, "step,dxf,3mf,pdf,html")
    orders = {path.parent.name: rows(path) for path in tmp_path.glob("*/order.csv")}
    names = {supplier: {row["name"] for row in order} for supplier, order in orders.items()}
    assert (names["print"], names["laser"]) == ({"sun", "allowance-test"}, {"ring", "sheet"})
    assert names["heat-treatment"] == {"planet"}
    assert names["machine"] >= {"planet", "carrier", "pin"} and "sun" not in names["machine"]
    uses = {row["name"]: (row["use"], row["quantity"], row["thickness"]) for row in orders["cut"]}
    assert uses["ring"] == ("the part", "5", "6") and "template" in uses["pin"][0]
    assert orders["heat-treatment"][0]["quantity"] == "15"
    for supplier, order in orders.items():
        listed = {name for row in order for name in row.get("files", "").split()}
        assert listed | {"order.csv"} == {path.name for path in (tmp_path / supplier).iterdir()}

    model = zipfile.ZipFile(tmp_path / "print" / "sun.3mf").read("3D/3dmodel.model").decode()
    laid = np.array(re.findall(r'x="(\S+)" y="(\S+)" z="(\S+)"', model), dtype=float)
    assert laid.min(axis=0) == pytest.approx([0, 0, 0], abs=1e-6)
    assert np.ptp(laid[laid[:, 2] < 1e-6, 0]) == pytest.approx(13, abs=0.45)  # on its chamfered teeth

    bill = rows(tmp_path / "bom.csv")
    assert sum(float(row["total_cost"]) for row in bill) == pytest.approx(result.report["cost"], abs=0.1)
    assert all(row["stock"] for row in bill if row["bought"] == "no")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "An estimate for one machine of an order of 5" in page and "Chains of sizes" in page
