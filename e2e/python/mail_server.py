"""An SMTP server that asks for a password and keeps each message as a JSON file.

It knows nobody called "unknown", and relays to nobody called "barred". While the folder holds a file "refuse-MAIL",
"refuse-RCPT" or "refuse-DATA", it answers that command with a 550 about the sender.
With `greylists` it turns its first message away for the moment. With `tls` as "implicit" or "starttls" it takes nothing
unencrypted, and leaves its certificate in the folder.
"""

import datetime
import email
import email.policy
import json
import os
import signal
import ssl
from pathlib import Path

from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

settings = json.loads(os.environ["SCRIPT_INPUT"])
folder = Path(settings["folder"])


class Inbox:
    count = 0

    async def handle_MAIL(self, _server, _session, envelope, address, _options):
        if (folder / "refuse-MAIL").exists():
            return "550 The address is not verified"
        envelope.mail_from = address
        return "250 OK"

    async def handle_RCPT(self, _server, _session, envelope, address, _options):
        if (folder / "refuse-RCPT").exists():
            return "550 Sender verify failed"
        if address.startswith("unknown@"):
            return "550 No such mailbox"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, _server, _session, envelope):
        if (folder / "refuse-DATA").exists():
            return "550 The address is not verified"
        self.count += 1
        if self.count == 1 and settings.get("greylists"):
            return "451 Try again later"
        if envelope.rcpt_tos[0].startswith("barred"):
            return "550 5.7.1 Relaying denied" if self.count % 2 else "550 5.4.5 Daily sending quota exceeded"
        message = email.message_from_bytes(envelope.content, policy=email.policy.default)
        parts = {kind: message.get_body([kind]).get_content() for kind in ("plain", "html")}
        path = folder / f"{self.count:04}"
        path.write_text(json.dumps({"to": envelope.rcpt_tos[0], "subject": message["subject"], **parts}))
        path.rename(path.with_suffix(".json"))
        return "250 OK"


def check_password(_server, _session, _envelope, _mechanism, login):
    return AuthResult(success=login.password.decode() == settings["password"], handled=False)


def tls_context():
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.datetime.now(datetime.UTC)
    name, day = x509.Name.from_rfc4514_string("CN=localhost"), datetime.timedelta(days=1)
    builder = x509.CertificateBuilder(name, name, key.public_key(), x509.random_serial_number(), now - day, now + day)
    builder = builder.add_extension(x509.SubjectAlternativeName([x509.DNSName("localhost")]), critical=False)
    pem, certificate, private = serialization.Encoding.PEM, folder / "certificate.pem", folder / "key.pem"
    certificate.write_bytes(builder.sign(key, hashes.SHA256()).public_bytes(pem))
    private.write_bytes(key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()))
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, private)
    return context


tls = settings.get("tls")
Controller(
    Inbox(),
    hostname="127.0.0.1",
    port=settings["port"],
    ready_timeout=90,
    authenticator=check_password,
    auth_required=True,
    auth_require_tls=tls == "starttls",
    require_starttls=tls == "starttls",
    tls_context=tls_context() if tls == "starttls" else None,
    ssl_context=tls_context() if tls == "implicit" else None,
).start()
print("listening", flush=True)
signal.pause()
