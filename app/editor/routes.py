"""What the editor's page may ask for. The page holds the design's text, and sends it with each request."""

import asyncio
import json
from contextlib import aclosing, suppress
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any
from urllib.parse import quote

from aiohttp import web
from aiohttp.typedefs import Handler
from pydantic import BaseModel, Field, ValidationError

from gearwright.design_file import LARGEST_FILE, kind_name
from gearwright.editor import form, starts
from gearwright.editor.design_text import changed, tables_in
from gearwright.editor.folder import Folder
from gearwright.editor.holding import completed
from gearwright.editor.worker import Worker, error_event
from gearwright.exporters.page.document import shared_style, view_scripts
from gearwright.overrides import read_value
from gearwright.sizing.core.errors import DesignError

_STATIC = Path(__file__).parent / "static"
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".webp": "image/webp"}


class _Asked(BaseModel):
    """The body of any request. `changes` are typed texts, and `holds` values, by dotted key.

    `sized` has the tables that the form shows in grey.
    """

    name: Annotated[str, Field(max_length=1000)] = "design.toml"
    text: Annotated[str, Field(max_length=LARGEST_FILE)] = ""
    version: str | None = None
    changes: Annotated[dict[str, str | None], Field(max_length=200)] = {}
    sized: dict[str, Any] = {}
    holds: Annotated[dict[str, Any], Field(max_length=200)] = {}
    choices: Annotated[list[tuple[str, dict[str, Any]]], Field(max_length=20)] = []
    example: str | None = None
    answers: dict[str, str] = {}


async def _asked(request: web.Request) -> _Asked:
    try:
        return _Asked.model_validate_json(await request.read())
    except ValidationError:
        raise DesignError(
            "request", "not one that the editor makes, or too long", "Reload the page"
        ) from None


@web.middleware
async def errors_as_events(request: web.Request, handler: Handler) -> web.StreamResponse:
    """Answers bad input, and a fault of ours, with what the page shows of it."""
    try:
        return await handler(request)
    except web.HTTPException:
        raise
    except Exception as error:
        return web.json_response(error_event(error), status=400 if isinstance(error, DesignError) else 500)


class Editor:
    """One folder's editor. `opening` is the `name` of a file or an `example` to open at first, if any."""

    def __init__(self, folder: Folder, opening: dict[str, str]) -> None:
        self.folder, self.opening = folder, opening
        self.sizer = Worker(folder.root, "results:warm_up", urgent=True)
        self.drafter = Worker(folder.root, "results:warm_up")
        self.modeller = Worker(folder.root, "solids:warm_up")
        self.builder = Worker(folder.root, "solids:warm_up", urgent=True)
        self.workers = (self.sizer, self.drafter, self.modeller, self.builder)
        self.files = {path.relative_to(_STATIC).as_posix(): path for path in _STATIC.rglob("*.*")}

    def routes(self, base: str) -> list[web.RouteDef]:
        """Every route, under a path that ends in a slash."""
        jobs = (self.size, self.draft, self.candidates, self.model, self.build)
        return [
            *(
                web.post(f"{base}{handler.__name__}", handler)
                for handler in (self.new, self.read, self.save, self.edit, *jobs)
            ),
            web.get(f"{base}start", self.start),
            web.get(f"{base}fields/{{kind}}", self.fields),
            web.get(f"{base}download", self.download),
            web.get(f"{base}{{file:.*}}", self.page_file),
        ]

    async def page_file(self, request: web.Request) -> web.Response:
        """The page, its scripts, its style and its pictures."""
        name = request.match_info["file"] or "index.html"
        if name in self.files:
            content = self.files[name].read_bytes()
        elif name in ("view.js", "shared.css"):
            content = ("\n;".join(view_scripts()) if name == "view.js" else shared_style()).encode()
        else:
            raise web.HTTPNotFound
        kind = _TYPES.get(Path(name).suffix, "text/plain")
        return web.Response(body=content, content_type=kind, charset="utf-8" if "text" in kind else None)

    async def start(self, _: web.Request) -> web.Response:
        """What there is to start from."""
        examples = [
            each | {"pictured": f"pictures/{each['name']}.webp" in self.files}
            for each in starts.example_list()
        ]
        return web.json_response(
            {"examples": examples, "designs": self.folder.designs(), "open": self.opening}
        )

    async def fields(self, request: web.Request) -> web.Response:
        """A kind's form."""
        return web.json_response(form.fields_of(kind_name(request.match_info["kind"])))

    async def new(self, request: web.Request) -> web.Response:
        """The text of an example, or for some answers, with a name that no file has."""
        asked = await _asked(request)
        text = starts.example_text(asked.example) if asked.example else starts.answered_text(asked.answers)
        return web.json_response({"text": text, "name": self.folder.free_name(asked.example or "drive")})

    async def read(self, request: web.Request) -> web.Response:
        """A design file's text and version."""
        return web.json_response(asdict(self.folder.read((await _asked(request)).name)))

    async def save(self, request: web.Request) -> web.Response:
        """Writes a design if its file is still at the version given, and otherwise answers with the file."""
        asked = await _asked(request)
        if saved := self.folder.save(asked.name, asked.text, asked.version):
            return web.json_response(asdict(saved))
        return web.json_response({"conflict": asdict(self.folder.read(asked.name))})

    async def edit(self, request: web.Request) -> web.Response:
        """The text with some changes, and the values that it then gives, if it can be read."""
        asked = await _asked(request)
        values = {key: read_value(key, text) if text else None for key, text in asked.changes.items()}
        if values and asked.sized:
            values = completed(values, tables_in(asked.text), asked.sized)
        answer = {"text": await asyncio.to_thread(changed, asked.text, values)}
        with suppress(DesignError):  # Sizing tells of it.
            answer |= form.given_values(answer["text"])
        return web.json_response(answer)

    async def size(self, request: web.Request) -> web.StreamResponse:
        """The numbers, then any remedies."""
        return await self._streamed(request, self.sizer, "results:follow")

    async def draft(self, request: web.Request) -> web.StreamResponse:
        """The numbers with the last search's choice."""
        return await self._streamed(request, self.drafter, "results:draft", (await _asked(request)).holds)

    async def candidates(self, request: web.Request) -> web.StreamResponse:
        """The runners-up, each sized in full."""
        choices = (await _asked(request)).choices
        return await self._streamed(request, self.drafter, "results:runners_up", choices)

    async def model(self, request: web.Request) -> web.StreamResponse:
        """The 3D view."""
        return await self._streamed(request, self.modeller, "solids:model")

    async def build(self, request: web.Request) -> web.StreamResponse:
        """Writes all the files. Each build has a new process, since only that can share its work out."""
        response = await self._streamed(request, self.builder, "solids:build")
        await self.builder.retire()
        return response

    async def download(self, request: web.Request) -> web.StreamResponse:
        """One `file` of the build of a design's `name`, or all of them. Its report is shown, not saved."""
        name, file = request.query.get("name", ""), request.query.get("file")
        if file is None:
            title, kind = f"{self.folder.output(name).name}.zip", "application/zip"
            content = await asyncio.to_thread(self.folder.archive, name)
        else:
            title, kind = (
                Path(file).name,
                "text/html" if file == "report.html" else "application/octet-stream",
            )
            content = await asyncio.to_thread(self.folder.built_file(name, file).read_bytes)
        how = "inline" if file == "report.html" else "attachment"
        headers = {
            "Content-Disposition": f"{how}; filename*=UTF-8''{quote(title)}",
            "Content-Security-Policy": "sandbox allow-scripts allow-modals allow-downloads",
        }
        return web.Response(body=content, content_type=kind, headers=headers)

    async def _streamed(
        self, request: web.Request, worker: Worker, job: str, *more: object
    ) -> web.StreamResponse:
        """A job's events, one to a line. A page that hangs up stops the job."""
        asked = await _asked(request)
        self.folder.design_path(asked.name)
        response = web.StreamResponse(headers={"Content-Type": "application/x-ndjson"})
        await response.prepare(request)
        with suppress(ConnectionError):
            async with aclosing(worker.run(job, asked.text, asked.name, *more)) as events:
                async for event in events:
                    await response.write(f"{json.dumps(event)}\n".encode())
        return response
