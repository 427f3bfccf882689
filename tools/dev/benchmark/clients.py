"""Members who use the site at the same time."""

import http.client
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass

from .measure import Timing
from .office import PROGRAM, Office

PAUSE_SECONDS = 2.0


@dataclass(frozen=True)
class Client:
    token: str
    statement: str  # As a query.
    addresses: list[str]


@dataclass(frozen=True)
class Answer:
    status: int
    seconds: float


def sign_up(office: Office, run: str, interval: str, count: int) -> list[Client]:
    accounts = sorted({row["account"] for row in office.tuos("statement", "lines", run).rows()} - {"OPERATOR"})
    clients = []
    for number in range(count):
        account = accounts[number % len(accounts)]
        made = office.tuos("token", "create", f"client-{number}", "--role", "member", "--member", account)
        own = f"run={run}&account={account}"
        addresses = ["/statements", f"/statement?{own}", f"/explain?{own}&interval={interval}", "/prudential",
                     "/ledger"]
        turn = number % len(addresses)
        clients.append(Client(made.rows()[0]["token"], own, addresses[turn:] + addresses[:turn]))
    return clients


@contextmanager
def serving(office: Office, *options: str) -> Iterator[int]:
    """Gives the port of a server on loopback."""
    command = [str(PROGRAM), "--db", str(office.folder), "serve", "--port", "0", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            assert server.stdout
            yield int(server.stdout.readline().rsplit(":", 1)[1])
        finally:
            server.terminate()


def ask(port: int, token: str, address: str) -> Answer:
    start = time.perf_counter()
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=120)
    connection.request("GET", address, headers={"Authorization": f"Bearer {token}"})
    response = connection.getresponse()
    response.read()
    connection.close()
    return Answer(response.status, time.perf_counter() - start)


def upload(connection: http.client.HTTPConnection, token: str, name: str, content: bytes) -> str:
    """Gives the receipt."""
    connection.request("POST", f"/api/uploads?name={name}", content, {"Authorization": f"Bearer {token}"})
    response = connection.getresponse()
    receipt = response.read().decode()
    if response.status != 200:
        sys.exit(f"{name} was answered with {response.status}: {receipt}")
    return receipt


def browse_during(work: Callable[[], Timing], port: int, clients: list[Client]) -> tuple[Timing, list[Answer]]:
    """Each client asks for a page, pauses, and asks for the next, until the work is done."""
    done = threading.Event()

    def browse(number: int) -> list[Answer]:
        client = clients[number]
        answers: list[Answer] = []
        while not done.wait(PAUSE_SECONDS if answers else PAUSE_SECONDS * number / len(clients)):
            answers.append(ask(port, client.token, client.addresses[len(answers) % len(client.addresses)]))
        return answers

    with ThreadPoolExecutor(len(clients)) as pool:
        results = pool.map(browse, range(len(clients)))
        try:
            timing = work()
        finally:
            done.set()
        return timing, [answer for answers in results for answer in answers]
