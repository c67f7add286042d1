"""A server on the loopback address whose answers break off."""

import hashlib
import http.server
import threading
from contextlib import contextmanager

from brinedb.formats import download


class _Handler(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        server, content = self.server, self.server.content
        tag = f'"{hashlib.sha256(content).hexdigest()}"'
        resumes = server.ranges and "Range" in self.headers and self.headers.get("If-Range", tag) == tag
        start = int(self.headers["Range"].removeprefix("bytes=").rstrip("-")) if resumes else 0
        if start >= len(content):
            self.send_error(416)
            return
        server.starts.append(start)
        self.send_response(206 if resumes else 200)
        self.send_header("Content-Length", str(len(content) - start))
        if resumes:
            self.send_header("Content-Range", f"bytes {start}-{len(content) - 1}/{len(content)}")
        if server.tagged:
            self.send_header("ETag", tag)
        self.end_headers()
        self.wfile.write(content[start:][: server.cuts.pop(0) if server.cuts else None])

    def log_message(self, *arguments):
        pass


@contextmanager
def flaky_server(content, monkeypatch, *, cuts=(), tagged=True, ranges=True):
    """Its first answers stop after `cuts` bytes. `starts` holds the byte at which each began."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(download, "_PAUSE_SECONDS", 0)
    with http.server.HTTPServer(("127.0.0.1", 0), _Handler) as server:
        vars(server).update(content=content, cuts=list(cuts), tagged=tagged, ranges=ranges, starts=[])
        server.url = f"http://127.0.0.1:{server.server_port}/archive.tgz"
        thread = threading.Thread(target=server.serve_forever, args=(0.01,))
        thread.start()
        try:
            yield server
        finally:
            server.shutdown()
            thread.join()
