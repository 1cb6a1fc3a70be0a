"""A client of gemini-lsp, which plays the editor."""
import json
import os
import re
import select
import subprocess

from .commands import Failure, command

PATIENCE = 60


def position(text, offset):
    lines = text[:offset].split("\n")
    return {"line": len(lines) - 1, "character": len(lines[-1].encode("utf-16-le")) // 2}


def offset_of(text, place):
    return next(offset for offset in range(len(text) + 1) if position(text, offset) == place)


def apply_edits(text, edits):
    spans = [(offset_of(text, edit["range"]["start"]), offset_of(text, edit["range"]["end"]),
              edit["newText"]) for edit in edits]
    for start, end, replacement in sorted(spans, reverse=True):
        text = text[:start] + replacement + text[end:]
    return text


class Editor:
    """Files are named from `root`, the workspace."""

    def __init__(self, root, *arguments, env=None):
        self.root, self.texts, self.published = root, {}, {}
        self.unread, self.count = b"", 0
        self.server = subprocess.Popen([command("gemini-lsp"), *arguments], stdin=subprocess.PIPE,
                                       stdout=subprocess.PIPE, env={**os.environ, **(env or {})})
        self.request("initialize", {"rootUri": root.as_uri(), "capabilities": {}})
        self.notify("initialized", {})

    def quit(self):
        """Returns the server's exit status."""
        try:
            self.request("shutdown")
            self.notify("exit")
            return self.server.wait(PATIENCE)
        finally:
            self.server.kill()
            self.server.communicate()

    def write(self, data):
        self.server.stdin.write(data)
        self.server.stdin.flush()

    def send(self, body):
        self.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))

    def notify(self, method, params=None, **more):
        self.send(json.dumps({"jsonrpc": "2.0", "method": method, "params": params,
                              **more}).encode())

    def receive(self):
        while not ((header := re.match(rb"Content-Length: (\d+)\r\n\r\n", self.unread))
                   and len(self.unread) >= header.end() + int(header[1])):
            ready, _, _ = select.select([self.server.stdout], [], [], PATIENCE)
            more = ready and os.read(self.server.stdout.fileno(), 1 << 20)
            if not more:
                raise Failure("gemini-lsp says no more")
            self.unread += more
        end = header.end() + int(header[1])
        message, self.unread = json.loads(self.unread[header.end():end]), self.unread[end:]
        if message.get("method") == "textDocument/publishDiagnostics":
            self.published[message["params"]["uri"]] = message["params"]
        return message

    def response(self):
        while "id" not in (message := self.receive()):
            pass
        return message

    def request(self, method, params=None):
        """Returns the result, or else the error."""
        self.count += 1
        self.notify(method, params, id=self.count)
        answer = self.response()
        return answer["result"] if "result" in answer else answer["error"]

    def uri(self, name):
        return (self.root / name).as_uri()

    def document(self, name, text):
        self.count += 1
        self.texts[name] = text, self.count
        return {"uri": self.uri(name), "version": self.count}

    def open(self, name, text=None):
        text = (self.root / name).read_text() if text is None else text
        self.notify("textDocument/didOpen",
                    {"textDocument": {**self.document(name, text), "text": text}})

    def text(self, name):
        return self.texts[name][0]

    def edit(self, name, start, end, replacement):
        old = self.text(name)
        change = {"range": {"start": position(old, start), "end": position(old, end)},
                  "text": replacement}
        document = self.document(name, old[:start] + replacement + old[end:])
        self.notify("textDocument/didChange",
                    {"textDocument": document, "contentChanges": [change]})

    def replace(self, name, old, new):
        start = self.text(name).index(old)
        self.edit(name, start, start + len(old), new)

    def messages(self, name):
        """Waits for those of the file's present text."""
        while self.published.get(self.uri(name), {}).get("version") != self.texts[name][1]:
            self.receive()
        return self.published[self.uri(name)]["diagnostics"]

    def ask(self, method, name, at=None, **params):
        """`at` is some of the file's text, with `$` for the cursor if that is not at its start."""
        text = self.text(name)
        start, end = position(text, 0), position(text, len(text))
        if at is not None:
            start = end = position(text, text.index(at.replace("$", "")) + max(at.find("$"), 0))
        return self.request(f"textDocument/{method}",
                            {"textDocument": {"uri": self.uri(name)}, "position": start,
                             "range": {"start": start, "end": end}, **params})
