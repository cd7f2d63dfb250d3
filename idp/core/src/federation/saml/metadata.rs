//! What an identity provider says of itself (SAML Metadata §2.4.3).

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde::{Deserialize, Serialize};
use url::Url;

use super::signature;
use super::xml::{self, DSIG, Element, METADATA, PROTOCOL};
use crate::clock::Timestamp;
use crate::federation::Rejection;
use crate::issuer::is_secure;

const MOST_CERTIFICATES: usize = 16;
/// SAML Core §8.3.6.
const LONGEST_ENTITY_ID: usize = 1024;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Metadata {
    /// A name: it may look like an address, and is never fetched.
    pub entity_id: String,
    pub login_url: Url,
    pub binding: Binding,
    /// Those for signing, in base64. They only carry keys: their dates and issuers do not matter.
    pub certificates: Vec<String>,
    pub valid_until: Option<Timestamp>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Binding {
    Redirect,
    Post,
}

impl Binding {
    pub(super) fn uri(self) -> &'static str {
        match self {
            Self::Redirect => "urn:oasis:names:tc:SAML:2.0:bindings:HTTP-Redirect",
            Self::Post => "urn:oasis:names:tc:SAML:2.0:bindings:HTTP-POST",
        }
    }
}

impl Metadata {
    pub fn parse(text: &str) -> Result<Self, Rejection> {
        let document = xml::parse(text)?;
        let root = Element::root(&document);
        let entity =
            if root.is(METADATA, "EntitiesDescriptor") { root.child(METADATA, "EntityDescriptor")? } else { root };
        let entity_id = entity.attribute("entityID").filter(|id| (1..=LONGEST_ENTITY_ID).contains(&id.len()));
        let entity_id = entity_id.ok_or_else(|| Rejection::new("it is no EntityDescriptor with an entityID"))?;
        let role = entity.children(METADATA, "IDPSSODescriptor").find(|role| {
            role.attribute("protocolSupportEnumeration")
                .unwrap_or_default()
                .split_whitespace()
                .any(|uri| uri == PROTOCOL)
        });
        let role = role
            .ok_or_else(|| Rejection::new("it has no IDPSSODescriptor for SAML 2.0: give the identity provider's"))?;

        let login = [Binding::Redirect, Binding::Post].into_iter().find_map(|binding| {
            let mut services = role.children(METADATA, "SingleSignOnService");
            let service = services.find(|service| service.attribute("Binding") == Some(binding.uri()))?;
            Some((binding, Url::parse(service.attribute("Location")?).ok().filter(is_secure)?))
        });
        let (binding, login_url) = login
            .ok_or_else(|| Rejection::new("it has no https SingleSignOnService for HTTP-Redirect or HTTP-POST"))?;
        let certificates = signing_certificates(role);
        let remedy = "it has no usable signing certificate, so no response could be checked: export it with one";
        Rejection::unless(!certificates.is_empty(), remedy)?;
        let ends = [root.time("validUntil")?, entity.time("validUntil")?, role.time("validUntil")?];
        Ok(Self {
            entity_id: entity_id.into(),
            login_url,
            binding,
            certificates,
            valid_until: ends.into_iter().flatten().min(),
        })
    }

    pub fn check_current(&self, now: Timestamp) -> Result<(), Rejection> {
        match self.valid_until.filter(|until| now >= *until) {
            Some(until) => {
                Err(Rejection(format!("it has expired: its validUntil, {until}, has passed; get current metadata")))
            }
            None => Ok(()),
        }
    }
}

fn signing_certificates(role: Element) -> Vec<String> {
    role.children(METADATA, "KeyDescriptor")
        .filter(|descriptor| descriptor.attribute("use").is_none_or(|purpose| purpose == "signing"))
        .flat_map(|descriptor| descriptor.children(DSIG, "KeyInfo"))
        .flat_map(|info| info.children(DSIG, "X509Data"))
        // Any further ones are its chain, and an authority's key must not sign assertions.
        .filter_map(|data| xml::decode_base64(&data.children(DSIG, "X509Certificate").next()?.text()))
        .map(|der| BASE64_STANDARD.encode(der))
        .filter(|certificate| signature::public_key(certificate).is_some())
        .take(MOST_CERTIFICATES)
        .collect()
}
