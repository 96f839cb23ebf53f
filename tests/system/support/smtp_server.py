"""A mail server on loopback that keeps what it gets in a maildir.

SECURITY is starttls, smtps or none. LOGIN is NAME:PASSWORD, or empty to take anyone's mail.
"""

import asyncio
import ssl
import sys

from aiosmtpd.handlers import Mailbox
from aiosmtpd.smtp import SMTP, AuthResult

port, box, security, certificate, key, login = sys.argv[1:]
tls = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
tls.load_cert_chain(certificate, key)
mailbox = Mailbox(box)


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
