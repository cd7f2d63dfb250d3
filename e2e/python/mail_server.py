"""An SMTP server that asks for a password and keeps each message as a JSON file.

It turns its first message away for the moment, as a greylisting server does, and knows nobody called "unknown".
"""

import email
import email.policy
import json
import os
import signal
from pathlib import Path

from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

settings = json.loads(os.environ["SCRIPT_INPUT"])


class Inbox:
    count = 0

    async def handle_DATA(self, _server, _session, envelope):
        self.count += 1
        if self.count == 1:
            return "451 Try again later"
        if envelope.rcpt_tos[0].startswith("unknown@"):
            return "550 No such mailbox"
        message = email.message_from_bytes(envelope.content, policy=email.policy.default)
        parts = {kind: message.get_body([kind]).get_content() for kind in ("plain", "html")}
        path = Path(settings["folder"], f"{self.count:04}")
        path.write_text(json.dumps({"to": envelope.rcpt_tos[0], "subject": message["subject"], **parts}))
        path.rename(path.with_suffix(".json"))
        return "250 OK"


def check_password(_server, _session, _envelope, _mechanism, login):
    return AuthResult(success=login.password.decode() == settings["password"], handled=False)


Controller(
    Inbox(),
    hostname="127.0.0.1",
    port=settings["port"],
    ready_timeout=90,
    authenticator=check_password,
    auth_required=True,
    auth_require_tls=False,
).start()
print("listening", flush=True)
signal.pause()
