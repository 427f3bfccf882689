"""A real SMTP server on loopback. It writes each mail that it takes, as Python's own parser reads it, to a folder.

While a file of that name is in the folder, it will `hang` on a mail, `hang-after` it has kept it, or `refuse` the
addresses that the file lists. Given a certificate and its key, it needs STARTTLS, and then the password `secret`.
"""

import asyncio
import email
import email.policy
import json
import ssl
import sys
from pathlib import Path

from aiosmtpd.smtp import SMTP, AuthResult

folder = Path(sys.argv[1])


async def wait_while(name):
    while (folder / name).exists():
        await asyncio.sleep(0.05)


class Handler:
    count = 0

    async def handle_RCPT(self, server, session, envelope, address, options):
        await wait_while("hang")
        if (folder / "refuse").exists() and address in (folder / "refuse").read_text().split():
            return "550 No such mailbox"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        message = email.message_from_bytes(envelope.content, policy=email.policy.default)
        Handler.count += 1
        files = []
        for part in message.iter_attachments():
            files.append(f"{Handler.count}-{part.get_filename()}")
            (folder / files[-1]).write_bytes(part.get_content())
        read = {"to": " ".join(envelope.rcpt_tos), "headers": " ".join(sorted(message.keys())),
                "subject": str(message["Subject"]), "id": str(message["Message-ID"]), "date": str(message["Date"]),
                "text": message.get_body().get_content(), "files": " ".join(files),
                "secure": "yes" if session.ssl else "no"}
        with (folder / "mails").open("a") as mails:
            mails.write(json.dumps(read) + "\n")
        await wait_while("hang-after")
        return "250 OK"


async def main():
    options = {}
    if len(sys.argv) > 2:
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(sys.argv[2], sys.argv[3])
        options = {"tls_context": context, "require_starttls": True, "auth_required": True,
                   "authenticator": lambda *given: AuthResult(success=given[-1].password == b"secret", handled=False)}
    server = await asyncio.get_running_loop().create_server(
        lambda: SMTP(Handler(), hostname="localhost", **options), "127.0.0.1", 0)
    (folder / "mails").touch()
    print("port", server.sockets[0].getsockname()[1], flush=True)
    await server.serve_forever()


asyncio.run(main())
