"""A mail server on loopback that keeps what it gets in a maildir.

SECURITY is starttls, smtps or none. LOGIN is NAME:PASSWORD, or empty to take anyone's mail.
A recipient is refused while the maildir has a file of that name, with the file's text as the answer.
"""

import asyncio
import ssl
import sys
from pathlib import Path

from aiosmtpd.handlers import Mailbox
from aiosmtpd.smtp import SMTP, AuthResult

port, box, security, certificate, key, login = sys.argv[1:]
tls = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
tls.load_cert_chain(certificate, key)


class ChoosyMailbox(Mailbox):
    async def handle_RCPT(self, _server, _session, envelope, address, _options):
        try:
            return Path(box, address).read_text(encoding="utf-8")
        except FileNotFoundError:
            envelope.rcpt_tos.append(address)
            return "250 OK"


mailbox = ChoosyMailbox(box)


def login_check(_server, _session, _envelope, _mechanism, given):
    return AuthResult(success=b":".join(given) == login.encode(), handled=False)


def session():
    return SMTP(
        mailbox,
        hostname="localhost",
        tls_context=tls if security == "starttls" else None,
        require_starttls=True,
        authenticator=login_check,
        auth_required=bool(login),
    )


async def main():
    server = await asyncio.get_running_loop().create_server(
        session, "127.0.0.1", int(port), ssl=tls if security == "smtps" else None
    )
    await server.serve_forever()


asyncio.run(main())
