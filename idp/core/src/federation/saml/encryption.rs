//! Opening an `EncryptedAssertion` (SAML Core §2.3.4, §6).

use std::collections::BTreeMap;

use bergshamra::EncContext;
use bergshamra::c14n::{C14nMode, canonicalize_doc};
use bergshamra::core::algorithm as uri;
use bergshamra::xml::nodeset::NodeSet;

use super::keys::OpenKey;
use super::xml::{DSIG, Element, XENC, escape};
use crate::federation::Rejection;

const CIPHERS: [&str; 4] = [uri::AES128_CBC, uri::AES256_CBC, uri::AES128_GCM, uri::AES256_GCM];
const KEY_TRANSPORTS: [&str; 2] = [uri::RSA_OAEP, uri::RSA_OAEP_ENC11];
/// Each costs an RSA operation for each of our keys.
const MOST_WRAPPED_KEYS: usize = 4;

/// A document whose root holds the plaintext, if one of the keys opens it. Errors depend on no secret.
pub fn decrypt(encrypted: Element, keys: &[OpenKey]) -> Result<Option<String>, Rejection> {
    let data = encrypted.child(XENC, "EncryptedData")?;
    let (cipher, ciphertext) =
        parts(data, &CIPHERS, "the assertion must be encrypted with AES-128 or AES-256, CBC or GCM")?;
    // Okta puts the key beside the data, not inside it.
    let inside = data.children(DSIG, "KeyInfo").flat_map(|info| info.children(XENC, "EncryptedKey"));
    let mut opened = None;
    // Every key is checked and tried, whatever the earlier ones gave. Else an error, or the time taken, would tell
    // whether altered CBC ciphertext had valid padding.
    for wrapped in inside.chain(encrypted.children(XENC, "EncryptedKey")).take(MOST_WRAPPED_KEYS) {
        let (transport, wrapped) =
            parts(wrapped, &KEY_TRANSPORTS, "the assertion's key must be encrypted with RSA-OAEP")?;
        // The library sees the checked parts alone, under a type that makes it return the plaintext untouched.
        let key_info = format!(
            r#"<KeyInfo xmlns="{DSIG}"><EncryptedKey xmlns="{XENC}">{transport}{wrapped}</EncryptedKey></KeyInfo>"#
        );
        let alone = format!(
            r#"<EncryptedData xmlns="{XENC}" Type="urn:keystead:octets">{cipher}{key_info}{ciphertext}</EncryptedData>"#
        );
        let open = |key: &OpenKey| {
            bergshamra::decrypt(&EncContext::new(key.manager().ok()?).with_disable_cipher_reference(true), &alone).ok()
        };
        opened = keys.iter().map(open).fold(opened, Option::or);
    }
    Ok(opened.map(|plaintext| in_context(encrypted, &plaintext)))
}

/// The `EncryptionMethod` and the `CipherData`, each as XML that stands alone.
fn parts(encrypted: Element, allowed: &[&str], remedy: &str) -> Result<(String, String), Rejection> {
    let method = encrypted.child(XENC, "EncryptionMethod")?;
    Rejection::unless(method.attribute("Algorithm").is_some_and(|algorithm| allowed.contains(&algorithm)), remedy)?;
    let nodes = NodeSet::tree_without_comments(method.id, method.document);
    let method = canonicalize_doc::<&str>(method.document, C14nMode::Exclusive, Some(&nodes), &[])
        .map_err(|_| Rejection::new(remedy))?;
    let value = escape(&encrypted.child(XENC, "CipherData")?.child(XENC, "CipherValue")?.text());
    Ok((
        String::from_utf8_lossy(&method).into(),
        format!("<CipherData><CipherValue>{value}</CipherValue></CipherData>"),
    ))
}

/// The plaintext may use the namespaces that were declared around it (XML Encryption §4.5.3).
fn in_context(encrypted: Element, plaintext: &str) -> String {
    let document = encrypted.document;
    let mut namespaces = BTreeMap::new();
    let outwards = std::iter::successors(Some(encrypted.id), |id| document.parent(*id));
    for (prefix, namespace) in outwards.filter_map(|id| document.element(id)).flat_map(|it| &it.namespace_declarations)
    {
        namespaces.entry(prefix).or_insert(namespace);
    }
    let declarations = namespaces.iter().map(|(prefix, namespace)| {
        format!(r#" xmlns{}{prefix}="{}""#, if prefix.is_empty() { "" } else { ":" }, escape(namespace))
    });
    let plaintext = plaintext.trim_start_matches('\u{feff}');
    let element = plaintext.strip_prefix("<?xml ").and_then(|rest| rest.split_once("?>")).map_or(plaintext, |it| it.1);
    format!("<Decrypted{}>{element}</Decrypted>", declarations.collect::<String>())
}
