//! The small texts that requests and messages bring.

// These two are private to the server, and stand alone.
#[allow(dead_code, reason = "only the parser is used")]
#[path = "../../idp/server/src/base/i18n.rs"]
mod i18n;
#[allow(dead_code, reason = "only the parser is used")]
#[path = "../../idp/server/src/base/return_to.rs"]
mod return_to;

use std::net::IpAddr;

use keystead_core::clients::{Client, comparable_origin};
use keystead_core::inbox::{Incoming, Topic};
use keystead_core::issuer::{Issuer, is_loopback};
use keystead_core::mfa::phone_number;
use keystead_core::network::client_address;
use keystead_core::text::check_percent_encoded;
use keystead_core::users::Email;
use strum::IntoEnumIterator;
use url::Url;

use crate::{ISSUER, two_texts};

/// A registered URI, then a requested one.
pub fn redirect(input: &[u8]) {
    let Some((registered, requested)) = two_texts(input) else { return };
    let mut client = Client::built_in();
    client.settings.redirect_uris = vec![registered.to_owned()];
    assert!(client.accepts_redirect(registered));
    if registered != requested && client.accepts_redirect(requested) {
        let [mut meant, mut reached] = [registered, requested].map(|uri| Url::parse(uri).unwrap());
        assert!(is_loopback(&meant) && meant.set_port(None).and(reached.set_port(None)).is_ok());
        assert_eq!(meant, reached);
        assert_eq!(comparable_origin(registered), comparable_origin(requested));
    }
}

pub fn url(input: &[u8]) {
    if check_percent_encoded(input).is_ok() {
        assert!(url::form_urlencoded::parse(input).all(|(name, value)| !name.contains('\0') && !value.contains('\0')));
    }
    let Ok(text) = str::from_utf8(input) else { return };
    if let Ok(issuer) = text.parse::<Issuer>() {
        assert_eq!(issuer.as_str().parse::<Issuer>().unwrap().as_str(), issuer.as_str());
    }
    for issuer in [ISSUER, "https://id.example"] {
        let target = return_to::ReturnTo::new(&issuer.parse().unwrap(), text).to_string();
        let reached = Url::parse(issuer).unwrap().join(&target).unwrap();
        assert!(reached.as_str().starts_with(&format!("{issuer}/")) && !target.contains(char::is_control));
    }
}

/// What a client writes before its own address changes nothing.
pub fn forwarded_for(input: &[u8]) {
    let Ok(text) = str::from_utf8(input) else { return };
    let [proxy, client]: [IpAddr; 2] = ["10.0.0.1", "203.0.113.7"].map(|address| address.parse().unwrap());
    let behind = |peer, header: &str| client_address(peer, header.split(','), &["10.0.0.0/8".parse().unwrap()]);
    let named = behind(proxy, text);
    assert_eq!(named, named.to_canonical());
    assert_eq!((behind(client, text), behind(proxy, &format!("{text}, {client}"))), (client, client));
}

/// Email addresses and phone numbers have one spelling, which can stand in a header.
pub fn address(input: &[u8]) {
    let Ok(text) = str::from_utf8(input) else { return };
    if let Ok(email) = text.parse::<Email>() {
        assert!(email.as_str().bytes().all(|byte| byte.is_ascii_graphic() && !b"<>,;\"".contains(&byte)));
        assert_eq!(email.as_str().parse().as_ref(), Ok(&email));
    }
    if let Some(number) = phone_number(text) {
        assert_eq!(phone_number(&number), Some(number));
    }
}

pub fn language(input: &[u8]) {
    let Ok(text) = str::from_utf8(input) else { return };
    if let Some(locale) = i18n::Locale::negotiate(text) {
        assert!(text.to_lowercase().contains(&locale.to_string()));
    }
}

pub fn inbox(input: &[u8]) {
    for event in Topic::iter().filter_map(|topic| Incoming::read(topic, input).ok()) {
        assert!(!event.id.is_empty() && !format!("{}{}", event.id, event.source).contains(char::is_control));
    }
}
