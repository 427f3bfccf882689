"""What the server does: each request of a session, and then each route's roles and fields."""

import http.client
import json
import shlex
import subprocess
from dataclasses import dataclass, field, replace
from typing import Any
from urllib.parse import urlencode

from .entries import Facts, json_shape
from .office import Office

DESCRIPTION = "/api/openapi.json"
CALLERS = ("nobody", "operator", "auditor", "member", "metering")


@dataclass
class Request:
    caller: str
    method: str
    path: str
    fields: dict[str, str] = field(default_factory=dict)
    options: dict[str, str] = field(default_factory=dict)

    def having(self, **more: str) -> "Request":
        return replace(self, fields=self.fields | more)


@dataclass
class Answer:
    status: str
    headers: dict[str, str]
    body: str

    def kind(self) -> str:
        return self.headers.get("content-type", "").split(";")[0]


class Site:
    def __init__(self, office: Office) -> None:
        self.office = office
        self.server: subprocess.Popen[str] | None = None
        self.port = 0
        self.uses: dict[tuple[str, str], list[Request]] = {}

    def serve(self, words: list[str]) -> Facts:
        """Takes the place of any server that is running."""
        self.stop()
        self.server = self.office.start(words, subprocess.DEVNULL)
        assert self.server.stdout
        line = next((line for line in self.server.stdout if "http://127.0.0.1:" in line), None)
        if line is None:
            raise SystemExit(f"tuos {shlex.join(words)} ended with {self.server.wait()}")
        self.port = int(line.split("http://127.0.0.1:")[1].split()[0].strip("/."))
        return {"listens": ["127.0.0.1"]}

    def stop(self) -> None:
        if self.server:
            self.server.terminate()
            self.server.communicate()
            self.server = None

    def send(self, request: Request) -> Answer:
        headers = {} if request.caller == "nobody" else {
            "Authorization": "Bearer " + self.office.tokens.get(request.caller, "unknown")}
        options, query = request.options, urlencode(request.fields)
        body = (self.office.folder / options["--file"]).read_text("utf-8") if "--file" in options else ""
        if options.get("--as") == "form":
            headers["Content-Type"], body, query = "application/x-www-form-urlencoded", query, ""
        if options.get("--as") == "multipart":
            parts = [(f'name="{name}"', value) for name, value in request.fields.items()]
            parts += [(f'name="file"; filename="{options["--file"]}"', body)] if body else []
            body = "".join(f"--cut\r\nContent-Disposition: form-data; {name}\r\n\r\n{value}\r\n"
                           for name, value in parts) + "--cut--\r\n"
            headers["Content-Type"], query = "multipart/form-data; boundary=cut", ""
        headers |= dict([options["--header"].split(": ")] if "--header" in options else [])
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=600)
        address = request.path + ("?" + query if query else "")
        connection.request(request.method, address, body.encode() or None, headers)
        response = connection.getresponse()
        answer = Answer(str(response.status), {name.lower(): value for name, value in response.getheaders()},
                        response.read().decode(errors="replace"))
        connection.close()
        return answer

    def step(self, line: str) -> Facts:
        """Reads `CALLER METHOD PATH [FIELD=VALUE | --OPTION=VALUE]...`."""
        caller, method, path, *rest = shlex.split(self.office.filled(line))
        pairs = dict(word.split("=", 1) for word in rest)
        request = Request(caller, method, path, {name: pairs[name] for name in pairs if not name.startswith("--")},
                          {name: pairs[name] for name in pairs if name.startswith("--")})
        head = self.office.head()
        answer = self.send(request)
        self.office.show(answer.status, answer.body if answer.kind() in ("application/json", "text/csv") else "")
        if "--save" in request.options:
            (self.office.folder / request.options["--save"]).write_text(answer.body, "utf-8")
        telling = ("content-disposition", "link", "location", "retry-after", "www-authenticate")
        facts = {"status": [answer.status], "type": [answer.kind()],
                 "headers": [name for name in telling if name in answer.headers],
                 "records": self.office.recorded_after(head) if method != "GET" else []}
        if answer.kind() == "application/json" and path != DESCRIPTION:
            facts |= json_shape(answer.body)
        if answer.status not in ("200", "409"):
            return facts
        self.uses.setdefault((method, path), []).append(request)
        if method == "GET" and "rows=array" in facts.get("json $", []):
            answer = self.send(request.having(format="csv"))
        if answer.kind() == "text/csv":
            facts["columns"] = answer.body.partition("\n")[0].strip().split(",")
        if method == "GET" and path.startswith("/api/") and path != DESCRIPTION:
            page = self.send(replace(request, path=path.removeprefix("/api")))
            facts["as a page"] = [page.status, page.kind()]
        return facts

    def route(self, heading: str) -> Facts:
        """What the OpenAPI document says of a route, and what the route then does."""
        method, path = heading.split()
        document = json.loads(self.send(Request("nobody", "GET", DESCRIPTION)).body)
        operation: dict[str, Any] = document["paths"].get(path, {}).get(method.lower(), {})
        fields = {each["name"]: each.get("required") for each in operation.get("parameters", [])}
        uses = self.uses.get((method, path), [])
        if not operation or not uses:
            return {}
        # A request that writes is sent without its fields, so that it gets no further than the check of its role.
        asked = uses[0] if method == "GET" else Request(uses[0].caller, method, path)
        paging = {"as_of": self.office.head(), "offset": "0", "limit": "1", "format": "json"}
        accepted = {name for use in uses for name in use.fields}
        accepted |= {name for name in paging.keys() & fields
                     if self.send(asked.having(**{name: paging[name]})).status == "200"}
        lacking = {name: replace(uses[0], fields={k: v for k, v in uses[0].fields.items() if k != name})
                   for name in fields if fields[name]}
        return {"operation": [operation["operationId"]], "roles": operation.get("x-roles", []), "fields": list(fields),
                "accepts": [name for name in fields if name in accepted],
                "needs": [name for name in lacking if self.send(lacking[name]).status == "400"],
                "answers": [f"{caller}={self.send(replace(asked, caller=caller)).status}" for caller in CALLERS],
                "an unknown field": [self.send(uses[0].having(no_such_field="1")).status],
                "the other method": [self.send(replace(asked, method="GET" if method == "POST" else "POST")).status]}
