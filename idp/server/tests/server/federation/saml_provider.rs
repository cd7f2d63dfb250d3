//! A SAML identity provider whose responses `xmlsec1` signs and encrypts.

use std::process::Command;

use base64::prelude::{BASE64_STANDARD, Engine};
use chrono::{SecondsFormat, TimeDelta};
use keystead_core::clock::Timestamp;
use keystead_core::random;
use regex::Regex;
use tempfile::TempDir;

pub const ENTITY_ID: &str = "http://idp.mercy.example/adfs/services/trust";
pub const ASSERTION_NS: &str = r#"xmlns:saml="urn:oasis:names:tc:SAML:2.0:assertion""#;
const DS: &str = r#"xmlns:ds="http://www.w3.org/2000/09/xmldsig#""#;
const XENC: &str = "http://www.w3.org/2001/04/xmlenc#";
const EXCLUSIVE: &str = "http://www.w3.org/2001/10/xml-exc-c14n#";

/// A signing key, with a folder to run `xmlsec1` in.
pub struct Signer {
    folder: TempDir,
    pub certificate: String,
}

/// What a response must repeat of the request.
pub struct Request {
    pub id: String,
    pub relay_state: String,
    pub consumer_url: String,
    pub audience: String,
    pub now: Timestamp,
}

/// The first group of the first match.
pub fn find(pattern: &str, text: &str) -> String {
    Regex::new(pattern).unwrap().captures(text).unwrap_or_else(|| panic!("no {pattern} in {text}"))[1].to_owned()
}

/// In the manner of ADFS and Entra: a byte-order mark, another role, and an encryption key beside the signing ones.
pub fn metadata(signing: &[&Signer], encrypting: &Signer, binding: &str) -> String {
    let key = |purpose: &str, signer: &Signer| {
        let data =
            format!("<ds:X509Data><ds:X509Certificate>\n{}\n</ds:X509Certificate></ds:X509Data>", signer.certificate);
        format!(r#"<KeyDescriptor use="{purpose}"><ds:KeyInfo {DS}>{data}</ds:KeyInfo></KeyDescriptor>"#)
    };
    let (other_role, encryption) = (key("signing", encrypting), key("encryption", encrypting));
    let signing: String = signing.iter().map(|signer| key("signing", signer)).collect();
    format!(
        r#"{}<?xml version="1.0" encoding="utf-8"?>
        <EntityDescriptor xmlns="urn:oasis:names:tc:SAML:2.0:metadata" entityID="{ENTITY_ID}">
          <RoleDescriptor protocolSupportEnumeration="http://docs.oasis-open.org/wsfed/federation/200706">{other_role}</RoleDescriptor>
          <IDPSSODescriptor protocolSupportEnumeration="urn:oasis:names:tc:SAML:2.0:protocol">{encryption}{signing}
            <SingleSignOnService Binding="urn:oasis:names:tc:SAML:2.0:bindings:SOAP" Location="https://idp.mercy.example/soap"/>
            <SingleSignOnService Binding="urn:oasis:names:tc:SAML:2.0:bindings:{binding}" Location="https://idp.mercy.example/sso?id=7"/>
          </IDPSSODescriptor>
        </EntityDescriptor>"#,
        '\u{feff}'
    )
}

impl Request {
    pub fn time(&self, minutes: i64) -> String {
        (self.now + TimeDelta::minutes(minutes)).to_rfc3339_opts(SecondsFormat::Millis, true)
    }

    pub fn assertion(&self) -> String {
        let Self { id, consumer_url, audience, .. } = self;
        let (now, end, own_id) = (self.time(0), self.time(5), random::token());
        format!(
            r#"<saml:Assertion {ASSERTION_NS} ID="_{own_id}" Version="2.0" IssueInstant="{now}">
              <saml:Issuer>{ENTITY_ID}</saml:Issuer>
              <saml:Subject>
                <saml:NameID Format="urn:oasis:names:tc:SAML:2.0:nameid-format:persistent">u1</saml:NameID>
                <saml:SubjectConfirmation Method="urn:oasis:names:tc:SAML:2.0:cm:bearer">
                  <saml:SubjectConfirmationData InResponseTo="{id}" Recipient="{consumer_url}" NotOnOrAfter="{end}"/>
                </saml:SubjectConfirmation>
              </saml:Subject>
              <saml:Conditions NotBefore="{now}" NotOnOrAfter="{end}">
                <saml:AudienceRestriction><saml:Audience>{audience}</saml:Audience></saml:AudienceRestriction>
              </saml:Conditions>
              <saml:AuthnStatement AuthnInstant="{now}"/>
              <saml:AttributeStatement>
                <saml:Attribute Name="http://schemas.xmlsoap.org/ws/2005/05/identity/claims/emailaddress">
                  <saml:AttributeValue>ada@mercy.example</saml:AttributeValue>
                </saml:Attribute>
                <saml:Attribute Name="name"><saml:AttributeValue>Adá &amp; Co /></saml:AttributeValue></saml:Attribute>
                <saml:Attribute Name="groups"><saml:AttributeValue>ward</saml:AttributeValue></saml:Attribute>
              </saml:AttributeStatement>
            </saml:Assertion>"#
        )
    }

    pub fn response(&self, content: &str) -> String {
        let (Self { id, consumer_url, .. }, now) = (self, self.time(0));
        format!(
            r#"<samlp:Response xmlns:samlp="urn:oasis:names:tc:SAML:2.0:protocol" {ASSERTION_NS} ID="_response"
                Version="2.0" IssueInstant="{now}" Destination="{consumer_url}" InResponseTo="{id}">
              <saml:Issuer>{ENTITY_ID}</saml:Issuer>
              <samlp:Status><samlp:StatusCode Value="urn:oasis:names:tc:SAML:2.0:status:Success"/></samlp:Status>
              {content}
            </samlp:Response>"#
        )
    }
}

impl Signer {
    pub fn new() -> Self {
        let (key, folder) = (rcgen::KeyPair::generate_for(&rcgen::PKCS_RSA_SHA256).unwrap(), TempDir::new().unwrap());
        let certificate = rcgen::CertificateParams::default().self_signed(&key).unwrap();
        std::fs::write(folder.path().join("key.pem"), key.serialize_pem()).unwrap();
        std::fs::write(folder.path().join("own.pem"), certificate.pem()).unwrap();
        Self { folder, certificate: BASE64_STANDARD.encode(certificate.der()) }
    }

    /// Signs the root element.
    pub fn sign(&self, xml: &str) -> String {
        self.sign_with(xml, |template| template)
    }

    pub fn sign_with(&self, xml: &str, customise: impl FnOnce(String) -> String) -> String {
        let id = find(r#" ID="([^"]*)""#, xml);
        let template = customise(format!(
            r##"<ds:Signature {DS}><ds:SignedInfo>
              <ds:CanonicalizationMethod Algorithm="{EXCLUSIVE}"/>
              <ds:SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#rsa-sha256"/>
              <ds:Reference URI="#{id}">
                <ds:Transforms>
                  <ds:Transform Algorithm="http://www.w3.org/2000/09/xmldsig#enveloped-signature"/>
                  <ds:Transform Algorithm="{EXCLUSIVE}"/>
                </ds:Transforms>
                <ds:DigestMethod Algorithm="{XENC}sha256"/><ds:DigestValue/>
              </ds:Reference>
            </ds:SignedInfo><ds:SignatureValue/><ds:KeyInfo><ds:X509Data/></ds:KeyInfo></ds:Signature>"##
        ));
        let xml = xml.replacen("</saml:Issuer>", &format!("</saml:Issuer>{template}"), 1);
        self.xmlsec("--sign --privkey-pem key.pem,own.pem --id-attr:ID Assertion --id-attr:ID Response", &xml)
    }

    /// `cipher` is such as `aes256-cbc`.
    pub fn encrypt(&self, assertion: &str, cipher: &str, recipient: &str) -> String {
        let namespace = if cipher.ends_with("gcm") { "http://www.w3.org/2009/xmlenc11#" } else { XENC };
        let template = format!(
            r#"<e:EncryptedData xmlns:e="{XENC}" Type="{XENC}Element">
              <e:EncryptionMethod Algorithm="{namespace}{cipher}"/>
              <ds:KeyInfo {DS}><e:EncryptedKey>
                <e:EncryptionMethod Algorithm="{XENC}rsa-oaep-mgf1p"/><e:CipherData><e:CipherValue/></e:CipherData>
              </e:EncryptedKey></ds:KeyInfo>
              <e:CipherData><e:CipherValue/></e:CipherData>
            </e:EncryptedData>"#
        );
        self.write_peer(recipient);
        std::fs::write(self.folder.path().join("plain"), assertion).unwrap();
        let flags =
            format!("--encrypt --pubkey-cert-der peer.der --session-key aes-{} --binary-data plain", &cipher[3..6]);
        format!("<saml:EncryptedAssertion>{}</saml:EncryptedAssertion>", self.xmlsec(&flags, &template))
    }

    /// Panics unless the key of `certificate` signed the request.
    pub fn verify_request(&self, xml: &str, certificate: &str) {
        self.write_peer(certificate);
        self.xmlsec("--verify --enabled-key-data rsa --pubkey-cert-der peer.der --id-attr:ID AuthnRequest", xml);
    }

    fn write_peer(&self, certificate: &str) {
        std::fs::write(self.folder.path().join("peer.der"), BASE64_STANDARD.decode(certificate).unwrap()).unwrap();
    }

    fn xmlsec(&self, flags: &str, xml: &str) -> String {
        std::fs::write(self.folder.path().join("input.xml"), xml).unwrap();
        let run = |flags: &str| {
            let output = Command::new("xmlsec1").args(flags.split_whitespace()).current_dir(&self.folder).output();
            output.expect("xmlsec1 is missing; `make test` installs it")
        };
        // From 1.3 on, it uses a key that the template does not name only when told to.
        let lax = if run("--version").stdout.starts_with(b"xmlsec1 1.2") { "" } else { "--lax-key-search" };
        let output = run(&format!("{flags} {lax} input.xml"));
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let text = String::from_utf8(output.stdout).unwrap();
        text.split_once("?>").map_or("", |(_, element)| element).trim().to_owned()
    }
}
