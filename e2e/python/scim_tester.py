"""Runs every check of scim2-tester, and reports those that did not pass."""

import json
import os

from httpx2 import Client
from scim2_client.engines.httpx2 import SyncSCIMClient
from scim2_tester import Status, check_server

given = json.loads(os.environ["SCRIPT_INPUT"])
http = Client(base_url=given["url"], headers={"Authorization": f"Bearer {given['token']}"}, timeout=90, trust_env=False)
results = check_server(SyncSCIMClient(http), seed=7)
passing = (Status.SUCCESS, Status.COMPLIANT)
others = [f"{it.status.name} {it.title}: {it.reason}" for it in results if it.status not in passing]
print(json.dumps({"passed": len(results) - len(others), "others": others}))
