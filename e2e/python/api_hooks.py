"""Hooks that get schemathesis past "not found" and "invalid".

An operation's first call is valid throughout. Of its later ones, most keep the real ids and swap one generated field
into the valid body; one has generated ids, and the last have generated bodies. The file `calls` gets each status.
"""

import itertools
import re
from functools import cache
from pathlib import Path

import schemathesis

from api_scene import ADMIN_ID, KEY, PASSWORD, Scene, call, first, settings, with_code


def choose(table, label):
    return next((make for pattern, make in table if re.search(pattern, label)), None)


# What must have happened before, by a pattern for the operation's method and path. The first that fits counts.
PREPARATIONS = [
    (r"workspaces/{id}/(purge|reactivate)", lambda s: call(f"POST /admin/workspaces/{s.workspace}/suspend")),
    (r"/modules/|effective-licenses|license-history|GET .*/licenses", lambda s: s.license),
    (r"POST /me/recovery-codes|GET /me/factors", Scene.recovery_code),
    (r"GET .*/grants", Scene.grant),
    (r"GET .*/devices$", Scene.device),
    (r"GET .*workspaces/{id}/invitations|GET /me/invitations", lambda s: s.invitation(*workspace(s))),
    (r"GET /workspaces/{id}/api-keys", lambda s: call(f"POST /workspaces/{s.workspace}/api-keys", KEY)),
    (r"GET /me/tokens", lambda s: s.as_user("POST /me/tokens", KEY)),
]


def workspace(scene):
    return f"/workspaces/{scene.workspace}", "member"


def agency(scene):
    return f"/agencies/{scene.agency}", "accountant"


def seat(scene):
    user = scene.join(*workspace(scene))
    call(f"PUT /workspaces/{scene.workspace}/nodes/{scene.workspace}/modules/tracking/seats/{user}")
    return user


def session(scene):
    return scene.as_user("GET /me/sessions")["items"][0]["id"]


# The value of each parameter of a path.
IDS = {
    "id": [
        (r"/workspaces/", lambda s: s.workspace),
        (r"/agencies/", lambda s: s.agency),
        (r"/approve", lambda s: f"usr_waiting_{s.number}"),
        (r"/users/", lambda s: s.user),
        (r"/sessions/", session),
        (r"/providers/", lambda _: first("GET /admin/providers")["id"]),
        (r"/factors/", Scene.factor),
    ],
    "user": [
        (r"DELETE .*/seats/", seat),
        (r"PUT .*/members/", lambda s: s.user),
        (r"/agencies/", lambda s: s.join(*agency(s))),
        ("", lambda s: s.join(*workspace(s))),
    ],
    "invitation": [(r"/agencies/", lambda s: s.invitation(*agency(s))), ("", lambda s: s.invitation(*workspace(s)))],
    "key": [
        (r"/me/", lambda s: s.as_user("POST /me/tokens", KEY)["id"]),
        ("", lambda s: call(f"POST /workspaces/{s.workspace}/api-keys", KEY)["id"]),
    ],
    "account": [("", lambda s: call(f"POST /workspaces/{s.workspace}/service-accounts", {"name": "sync"})["id"])],
    "name": [(r"/legal/", lambda _: "terms"), ("", lambda _: "brand_name")],
    "provider": [("", lambda _: first("GET /admin/providers")["id"])],
    "grant": [("", Scene.grant)],
    "device": [("", Scene.device)],
    "license": [("", lambda s: s.license)],
    "node": [("", lambda s: s.workspace)],
    "module": [("", lambda _: "tracking")],
    "algorithm": [("", lambda _: "ES256")],
}

BODIES = [
    (r"/agencies/{id}/members$", lambda s: {"email": s.email, "role": "accountant"}),
    (r"POST .*/members", lambda s: {"email": s.email, "role": "member"}),
    (r"/members/|/role", lambda _: {"role": "admin"}),
    (r"/grants$", lambda s: {"workspaceId": s.workspace, "scope": "read"}),
    (r"/grants/", lambda _: {"scope": "read"}),
    (r"PATCH .*/devices/", lambda _: {"trusted": False}),
    (r"/me/devices$", Scene.new_device),
    (r"/me/devices/", Scene.signed_challenge),
    (r"/rotate", lambda _: {"overlapSeconds": 60}),
    (r"/api-keys|/tokens", lambda _: KEY),
    (r"/licenses$", lambda _: {"modules": ["tracking"]}),
    (r"/licenses/", lambda _: {"state": "trial"}),
    (r"/usage", lambda _: {"metric": "scans", "quantity": 1, "idempotencyKey": "first"}),
    (r"/settings/", lambda _: {"value": "Harbor ID"}),
    (r"/admin/workspaces$", lambda _: {"name": "Depot", "ownerId": ADMIN_ID}),
    (r"/auth/login", lambda s: s.credentials),
    (r"/auth/signup", lambda s: {"email": f"new.{s.email}", "password": PASSWORD, "name": "Ada"}),
    (r"/auth/verify", lambda s: {"token": s.magic_link()}),
    (r"/auth/mfa$", lambda s: {"code": s.recovery_code(), **s.challenge, "kind": "recovery_code"}),
    (r"/auth/mfa/enroll/", lambda s: {**s.challenge, **with_code(call("POST /auth/mfa/enroll", s.challenge))}),
    (r"/auth/mfa/", lambda s: s.challenge),
    (r"/auth/", lambda s: {"email": s.email}),
    (r"/admin/invitations|/me/email$", lambda s: {"email": f"new.{s.email}"}),
    (r"/me/email/", lambda s: {"token": s.new_address()}),
    (r"/me/password", lambda _: {"currentPassword": PASSWORD, "password": "quartz lantern meadow 83"}),
    (r"/me/factors$", lambda _: {"kind": "totp"}),
    (r"/me/factors/", Scene.new_factor),
    (r"/me/acceptances", lambda _: {"name": "terms", "version": call("GET /legal/terms")["version"]}),
    ("", lambda _: {"name": "Harbor"}),
]

TOKENS = [
    (r"/auth/refresh", lambda s: s.login["refreshToken"]),
    (r"/auth/token", lambda s: s.as_user("POST /me/tokens", KEY)["secret"]),
    (r"/agency/", Scene.agency_token),
    (r"/internal/", Scene.service_token),
    (r"/me\b|/auth/logout", lambda s: s.login["accessToken"]),
    ("", lambda _: settings["adminToken"]),
]


@cache
def valid_call(label, takes_body):
    scene, route = Scene(), label.replace("/api/v1", "")
    if prepare := choose(PREPARATIONS, route):
        prepare(scene)
    ids = {name: choose(IDS[name], route)(scene) for name in re.findall(r"{(\w+)}", route)}
    body = choose(BODIES, route)(scene) if takes_body else None
    return itertools.count(), ids, body, choose(TOKENS, route)(scene)


@schemathesis.hook
def before_call(_context, case, _options):
    turns, ids, body, token = valid_call(case.operation.label, bool(case.operation.body))
    turn = next(turns)
    case.headers["Authorization"] = f"Bearer {token}"
    if turn == 3:
        # Schemathesis reuses ids that it has seen in replies, which would spoil other operations' scenes.
        case.path_parameters = {name: f"{value}x" for name, value in case.path_parameters.items()}
        return
    case.path_parameters = dict(ids)
    if turn == 0:
        case.query = {}
    if body is not None and turn < 6:
        fields = list(case.body.items()) if turn > 0 and isinstance(case.body, dict) else []
        case.body, case.media_type = body | dict([fields[turn % len(fields)]] if fields else []), "application/json"


@schemathesis.hook
def after_call(_context, case, response):
    with Path("calls").open("a") as calls:
        print(response.status_code, case.operation.label, file=calls)
