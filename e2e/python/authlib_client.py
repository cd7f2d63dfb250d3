"""Authlib gets tokens for a service and for a user, and the API of the recipe verifies them with PyJWT."""

import json
import os
from html.parser import HTMLParser
from urllib.parse import urljoin

import jwt
import requests
from authlib.common.security import generate_token
from authlib.integrations.requests_client import OAuth2Session

given = json.loads(os.environ["SCRIPT_INPUT"])
issuer = given["service"]["issuer"]
metadata = requests.get(f"{issuer}/.well-known/openid-configuration", timeout=90).json()
api = {}
exec(given["api"], api)  # noqa: S102 (the code of the recipe is what is under test)


class PasswordForm(HTMLParser):
    """The action and the fields of the form that asks for a password."""

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        if tag == "form":
            self.current = (attributes.get("action", ""), {})
        elif tag == "input" and "name" in attributes:
            self.current[1][attributes["name"]] = attributes.get("value", "")
            if attributes["name"] == "password":
                self.action, self.fields = self.current


def sign_in(url):
    """Does the user's part, and returns the address that the browser is sent back to."""
    browser = requests.Session()
    page = browser.get(url)
    form = PasswordForm()
    form.feed(page.text)
    credentials = {"email": given["user"]["email"], "password": given["user"]["password"]}
    reply = browser.post(urljoin(page.url, form.action), form.fields | credentials, allow_redirects=False)
    while not reply.next.url.startswith(given["redirectUri"]):
        reply = browser.get(reply.next.url, allow_redirects=False)
    return reply.next.url


def session(secret, **options):
    return OAuth2Session(secret["client-id"], secret["client-secret"], **options)


def verdict(token, scope):
    try:
        return api["verify"](token, scope)["sub"]
    except jwt.InvalidTokenError as error:
        return str(error)


service = session(given["service"], scope="invoices:read")
service_token = service.fetch_token(metadata["token_endpoint"], grant_type="client_credentials")["access_token"]

web = session(
    given["web"],
    scope="openid email",
    redirect_uri=given["redirectUri"],
    code_challenge_method="S256",
    token_endpoint_auth_method="client_secret_post",
)
verifier = generate_token(48)
url, state = web.create_authorization_url(metadata["authorization_endpoint"], code_verifier=verifier)
web.fetch_token(metadata["token_endpoint"], authorization_response=sign_in(url), code_verifier=verifier, state=state)
tokens = web.refresh_token(metadata["token_endpoint"])
id_token = tokens["id_token"]
key = jwt.PyJWKClient(metadata["jwks_uri"]).get_signing_key_from_jwt(id_token)

answer = {
    "identity": jwt.decode(id_token, key, algorithms=["RS256"], issuer=issuer, audience=web.client_id),
    "userInfo": web.get(metadata["userinfo_endpoint"]).json(),
    "verdicts": {
        "service": verdict(service_token, "invoices:read"),
        "otherScope": verdict(service_token, "invoices:write"),
        "otherAudience": verdict(tokens["access_token"], "openid"),
        "idToken": verdict(id_token, "openid"),
    },
}
print(json.dumps(answer))
