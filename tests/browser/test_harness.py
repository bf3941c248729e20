"""The watch on pages must be able to fail."""

from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

from tests.browser.harness import watched_page


class Faulty(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response({"/missing": 404, "/broken": 500}.get(self.path, 200))
        self.send_header("Content-Type", "text/html")
        self.end_headers()
        # Under another name, this same server counts as an outside host.
        image = f"<img src='http://localhost:{self.server.server_port}/image'>"
        pages = {"/script": "<script>nothing()</script>", "/outside": image}
        self.wfile.write(pages.get(self.path, "<p>Sida</p>").encode())

    def log_message(self, *args):
        pass


def test_faults_in_a_page_are_noticed(browser):
    def problems_of(path, **options):
        problems = []
        page = watched_page(browser, f"http://127.0.0.1:{site.server_port}", problems, **options)
        page.goto(path)
        page.evaluate("0")  # lets the last events arrive
        return " ".join(problems)

    with ThreadingHTTPServer(("127.0.0.1", 0), Faulty) as site:
        Thread(target=site.serve_forever, daemon=True).start()
        try:
            assert problems_of("/") == problems_of("/missing", allow=[404], phone=True) == ""
            assert "console error" in problems_of("/missing")
            assert "status 500" in problems_of("/broken")
            assert "script error" in problems_of("/script")
            assert "outside host" in problems_of("/outside")
        finally:
            site.shutdown()
