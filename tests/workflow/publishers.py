"""Files laid out like the publishers', and a server for them on loopback."""

import io
import threading
import zipfile
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer

import openpyxl

N_KEPT = 12


def workbook():
    """Person i is active for i hours and has a BMI of 20 + i. All other rows must go."""
    book = openpyxl.Workbook()
    book.active.append(["another", "table"])
    sheet = book.create_sheet("ST9")
    sheet.append(["Supplementary Table 9"])
    sheet.append(["ID", "Status", "BMI (kg/m²)", "Physical activity (h/week)"])
    sheet.append(["p0", "a gap in the first row", "NA", 99])
    for i in range(N_KEPT):
        sheet.append([f"p{i}", "kept", 20 + i, i])
    sheet.append(["p1", "listed again", 99, 99])
    sheet.append(["q", "a word", 99, "not asked"])
    book.save(content := io.BytesIO())
    return content.getvalue()


def archive(date=lambda day: 100 + day):
    """Patient i has a diversity of 1 + i and engrafts on day 10 + i. All other rows must go."""
    kept = range(N_KEPT)
    dropped = ["marrow", "twice", "failed", "excluded", "late"]
    grafts = [(pid, "BM" if pid == "marrow" else "PBSC") for pid in (*kept, *dropped)]
    counts = [(0, date(0), 99, "a reason"), *((i, date(0), 10 + i, "") for i in (*kept, *kept))]
    counts += [(pid, date(0), 99, "") for pid in ("marrow", "twice", "late")]
    counts += [("twice", date(9), -1, ""), ("failed", date(0), -1, "")]
    counts += [("excluded", date(0), 99, "a reason")]
    samples = [(i, date(day), 1 + i if day == -2 else 99) for i in kept for day in (-5, -2, 3)]
    samples += [(pid, date(7 if pid == "late" else 0), 99) for pid in dropped]
    tables = {
        "cHCTMETA.csv": [("pid", "hct-source"), *grafts],
        "cWBC.csv": [("pid", "anon-bmt-date", "eday", "exclude_reason"), *counts],
        "cMISAMPLES.csv": [("pid", "anon_date", "inverseSimpson"), *samples],
    }
    with zipfile.ZipFile(content := io.BytesIO(), "w") as files:
        files.writestr("data/Icon\r", "")
        for name, rows in tables.items():
            files.writestr(f"__MACOSX/data/{name}", b"\0\5\26\7")
            files.writestr(f"data/tables/{name}", "\n".join(",".join(map(str, r)) for r in rows))
    return content.getvalue()


@contextmanager
def serving(body, status=200, withheld=0):
    """Yields the address. The last `withheld` bytes are promised and never sent."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(status)
            self.send_header("Content-Length", str(len(body) + withheld))
            self.end_headers()
            self.wfile.write(body)

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/file"
        finally:
            server.shutdown()
