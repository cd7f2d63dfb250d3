//! What goes into a client's Secret.

use keystead_core::issuer::{Issuer, paths};
use keystead_crds::OAuthClient;
use keystead_crds::marks::{CLIENT_ID_KEY, CLIENT_SECRET_KEY, ISSUER_KEY};
use secrecy::ExposeSecret;

use super::credential::Credential;
use crate::driver::Problem;
use crate::secrets::Contents;

pub fn contents(resource: &OAuthClient, issuer: &Issuer, credential: Option<&Credential>) -> Result<Contents, Problem> {
    let spec = &resource.spec.secret;
    let (id, secret) = (resource.client_id(), credential.map(|credential| credential.value.expose_secret()));
    let mut contents =
        Contents { labels: spec.labels.clone(), annotations: spec.annotations.clone(), ..Contents::default() };
    for (key, template) in &spec.template {
        let text = render(template, &id, secret, issuer).map_err(|name| {
            Problem::invalid(format!("spec.secret.template.{key}: this client has no {name}; remove the placeholder"))
        })?;
        contents.data.insert(key.clone(), text.into());
    }
    contents.data.insert(CLIENT_ID_KEY.into(), id.into());
    contents.data.insert(ISSUER_KEY.into(), issuer.as_str().into());
    contents.data.extend(secret.map(|secret| (CLIENT_SECRET_KEY.into(), secret.into())));
    contents.annotations.retain(|name, _| !name.starts_with("keystead.dev/"));
    contents.annotations.extend(credential.into_iter().flat_map(Credential::annotations));
    Ok(contents)
}

/// One pass, so that a value which looks like a placeholder stays as it is. The error is a name that has no value.
fn render<'a>(template: &'a str, id: &str, secret: Option<&str>, issuer: &Issuer) -> Result<String, &'a str> {
    let (mut text, mut rest) = (String::new(), template);
    while let Some((before, (name, after))) =
        rest.split_once("{{").and_then(|(before, opened)| Some((before, opened.split_once("}}")?)))
    {
        text += before;
        match name.trim() {
            "clientId" => text += id,
            name @ "clientSecret" => text += secret.ok_or(name)?,
            name => text += &issuer.url(path(name).ok_or(name)?),
        }
        rest = after;
    }
    Ok(text + rest)
}

fn path(placeholder: &str) -> Option<&'static str> {
    Some(match placeholder {
        "issuer" => "",
        "discoveryUrl" => paths::DISCOVERY,
        "jwksUri" => paths::JWKS,
        "authorizationEndpoint" => paths::AUTHORIZE,
        "tokenEndpoint" => paths::TOKEN,
        "userinfoEndpoint" => paths::USERINFO,
        "introspectionEndpoint" => paths::INTROSPECT,
        "revocationEndpoint" => paths::REVOKE,
        "endSessionEndpoint" => paths::LOGOUT,
        "deviceAuthorizationEndpoint" => paths::DEVICE,
        "pushedAuthorizationRequestEndpoint" => paths::PAR,
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_placeholder_that_the_schema_admits_has_a_value() {
        let issuer = "https://id.example/auth".parse().unwrap();
        for name in keystead_crds::TEMPLATE_PLACEHOLDERS {
            assert!(render(&format!("{{{{ {name} }}}}"), "id", Some("s"), &issuer).is_ok(), "{name}");
        }
        let rendered =
            render(r#"{"s": "{{clientSecret}}", "u": "{{ tokenEndpoint }}"}"#, "id", Some("{{ issuer }}"), &issuer);
        assert_eq!(rendered.unwrap(), r#"{"s": "{{ issuer }}", "u": "https://id.example/auth/oidc/token"}"#);
        assert_eq!(render("{{ clientSecret }}", "id", None, &issuer), Err("clientSecret"));
    }
}
