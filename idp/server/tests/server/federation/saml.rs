use base64::prelude::{BASE64_STANDARD, Engine};
use chrono::TimeDelta;
use keystead_core::federation::saml::{Metadata, ServiceKey};
use keystead_core::providers::{MetadataSource, Protocol, SamlSettings};
use serde_json::json;

use super::saml_provider::{ASSERTION_NS, ENTITY_ID, Request, Signer, find, metadata};
use super::{Scene, TURNED_OFF, assert_page};
use crate::harness::{Browser, Call, Reply};

const SIGNED_IN: &str = "Signed in as ada@mercy.example";
const SEALED: &str = "cannot be decrypted with our keys, or has no valid signature";

/// A provider `adfs` that signs with `signer`, and lists `stranger` for other purposes only.
pub(super) struct Saml {
    pub scene: Scene,
    signer: Signer,
    stranger: Signer,
}

impl Saml {
    pub async fn start(customise: impl FnOnce(&mut SamlSettings)) -> Self {
        let saml = Self { scene: Scene::start().await, signer: Signer::new(), stranger: Signer::new() };
        saml.publish(&[&Signer::new(), &saml.signer], "HTTP-Redirect");
        let metadata = MetadataSource::Url(format!("{}/metadata", saml.scene.upstream.issuer));
        let mut settings = SamlSettings { metadata, requires_encryption: false, subject_attribute: None };
        customise(&mut settings);
        saml.scene.declare("adfs", |provider| provider.settings.protocol = Protocol::Saml(settings)).await;
        saml.add_key(0).await;
        saml
    }

    fn publish(&self, signers: &[&Signer], binding: &str) {
        self.scene.upstream.answers().documents.insert("/metadata".into(), metadata(signers, &self.stranger, binding));
    }

    async fn add_key(&self, overlap_days: i64) {
        let (idp, overlap) = (&self.scene.idp, TimeDelta::days(overlap_days));
        let now = idp.clock.now();
        let key =
            ServiceKey::generate(idp.vault.sealer(), "adfs", now..now + TimeDelta::days(9), now + overlap).unwrap();
        keystead_store::saml_keys::add(&mut idp.store.conn().await.unwrap(), "adfs", &key, now + overlap * 2)
            .await
            .unwrap();
    }

    /// The certificate that our metadata says to encrypt to.
    async fn recipient(&self) -> String {
        let own = self.scene.idp.get("/sso/saml/adfs/metadata").reply().await.expect(200);
        find(r#"use="encryption">.*?Certificate>([^<]*)"#, &own.text)
    }

    async fn depart(&self, browser: &mut Browser<'_>) -> Request {
        self.depart_with(browser, "").await
    }

    pub async fn depart_with(&self, browser: &mut Browser<'_>, query: &str) -> Request {
        let query = browser.open(&format!("/sso/start/adfs?{query}")).await.redirect_query();
        let deflated = BASE64_STANDARD.decode(&query["SAMLRequest"]).unwrap();
        let xml = String::from_utf8(miniz_oxide::inflate::decompress_to_vec(&deflated).unwrap()).unwrap();
        Request {
            id: find(r#" ID="([_a-zA-Z][^"]*)""#, &xml),
            relay_state: query["RelayState"].clone(),
            consumer_url: find(r#"ServiceURL="([^"]*)""#, &xml),
            audience: find("<saml:Issuer>([^<]*)", &xml),
            now: self.scene.idp.clock.now(),
        }
    }

    /// Without cookies, as a browser posts from another site.
    pub async fn post(&self, request: &Request, xml: &str) -> Reply {
        let form = [("SAMLResponse", &BASE64_STANDARD.encode(xml)), ("RelayState", &request.relay_state)];
        self.scene.idp.post(&request.consumer_url).form(&form).reply().await
    }

    async fn travel(&self, browser: &mut Browser<'_>, respond: impl FnOnce(&Request) -> String) -> Reply {
        let request = self.depart(browser).await;
        let reply = self.post(&request, &respond(&request)).await;
        match reply.location() {
            Some(next) => browser.open(next.as_str()).await,
            None => reply,
        }
    }

    async fn attempt(&self, respond: impl FnOnce(&Request) -> String) -> Reply {
        self.travel(&mut self.scene.idp.browser(), respond).await
    }

    pub fn signed(&self, request: &Request, assertion: &str) -> String {
        request.response(&self.signer.sign(assertion))
    }
}

#[tokio::test]
async fn a_signature_on_the_assertion_the_response_or_both_counts() {
    let saml = Saml::start(|_| {}).await;
    let signer = &saml.signer;
    assert_page(&saml.attempt(|it| signer.sign(&it.response(&it.assertion()))).await, 200, SIGNED_IN);
    assert_page(&saml.attempt(|it| signer.sign(&saml.signed(it, &it.assertion()))).await, 200, SIGNED_IN);

    let mut browser = saml.scene.idp.browser();
    saml.travel(&mut browser, |it| format!("\u{feff}{}", saml.signed(it, &it.assertion()))).await.expect(200);
    let tokens = saml.scene.tokens(&mut browser).await;
    assert_eq!((&tokens["name"], &tokens["groups"]), (&json!("Adá & Co />"), &json!(["mercy:member", "mercy:ward"])));
}

#[tokio::test]
async fn each_cipher_opens_with_the_signature_inside_or_around_it() {
    let saml = Saml::start(|settings| settings.requires_encryption = true).await;
    let (signer, recipient) = (&saml.signer, saml.recipient().await);
    for cipher in ["aes128-cbc", "aes256-cbc", "aes128-gcm", "aes256-gcm"] {
        let inside = |it: &Request| it.response(&signer.encrypt(&signer.sign(&it.assertion()), cipher, &recipient));
        assert_page(&saml.attempt(inside).await, 200, SIGNED_IN);
        // The plaintext leans on a namespace that only the response declares.
        let around = |it: &Request| {
            signer.sign(&it.response(&signer.encrypt(&it.assertion().replace(ASSERTION_NS, ""), cipher, &recipient)))
        };
        assert_page(&saml.attempt(around).await, 200, SIGNED_IN);
    }
    assert_page(&saml.attempt(|it| saml.signed(it, &it.assertion())).await, 400, "not encrypted");
}

#[tokio::test]
async fn oktas_key_beside_the_data_is_found() {
    let saml = Saml::start(|_| {}).await;
    let recipient = saml.recipient().await;
    let beside = |it: &Request| {
        let encrypted = saml.signer.encrypt(&saml.signer.sign(&it.assertion()), "aes256-cbc", &recipient);
        let key = find("(?s)(<e:EncryptedKey>.*</e:EncryptedKey>)", &encrypted);
        let pointer = r##"<ds:RetrievalMethod Type="http://www.w3.org/2001/04/xmlenc#EncryptedKey" URI="#_key"/>"##;
        let named = key.replacen('>', r#" xmlns:e="http://www.w3.org/2001/04/xmlenc#" Id="_key">"#, 1);
        let moved =
            encrypted.replace(&key, pointer).replace("</e:EncryptedData>", &format!("</e:EncryptedData>{named}"));
        saml.signer.sign(&it.response(&moved))
    };
    assert_page(&saml.attempt(beside).await, 200, SIGNED_IN);
}

#[tokio::test]
async fn what_is_unsigned_altered_or_signed_by_a_stranger_is_refused() {
    let saml = Saml::start(|_| {}).await;
    let (signer, recipient) = (&saml.signer, saml.recipient().await);
    let alter = |xml: String| xml.replace("ada@", "root@");
    assert_page(&saml.attempt(|it| it.response(&it.assertion())).await, 400, "not signed");
    assert_page(&saml.attempt(|it| alter(saml.signed(it, &it.assertion()))).await, 400, "signature is not valid");
    assert_page(
        &saml.attempt(|it| alter(signer.sign(&it.response(&it.assertion())))).await,
        400,
        "signature is not valid",
    );
    assert_page(
        &saml.attempt(|it| it.response(&saml.stranger.sign(&it.assertion()))).await,
        400,
        "signature is not valid",
    );

    let sealed = |it: &Request, assertion: String, to: &str| it.response(&signer.encrypt(&assertion, "aes256-cbc", to));
    assert_page(&saml.attempt(|it| sealed(it, it.assertion(), &recipient)).await, 400, SEALED);
    assert_page(&saml.attempt(|it| sealed(it, alter(signer.sign(&it.assertion())), &recipient)).await, 400, SEALED);
    assert_page(&saml.attempt(|it| sealed(it, "<broken".into(), &recipient)).await, 400, SEALED);
    assert_page(&saml.attempt(|it| sealed(it, signer.sign(&it.assertion()), &signer.certificate)).await, 400, SEALED);
    let weak = |it: &Request| sealed(it, signer.sign(&it.assertion()), &recipient).replace("rsa-oaep-mgf1p", "rsa-1_5");
    assert_page(&saml.attempt(weak).await, 400, "RSA-OAEP");
    assert!(saml.scene.idp.events("user.registered").await.is_empty());
}

#[tokio::test]
async fn a_genuine_signature_wrapped_around_other_content_is_refused() {
    let saml = Saml::start(|_| {}).await;
    let (signer, recipient) = (&saml.signer, saml.recipient().await);
    let forged = |it: &Request| it.assertion().replace("ada@", "root@");
    let insert = |xml: String, inner: &str| xml.replacen("</saml:Issuer>", &format!("</saml:Issuer>{inner}"), 1);
    let signature = |xml: &str| find("(?s)(<ds:Signature .*</ds:Signature>)", xml);
    let seal = |it: &Request, content: String| it.response(&signer.encrypt(&content, "aes128-gcm", &recipient));
    let advising =
        |it: &Request| insert(forged(it), &format!("<saml:Advice>{}</saml:Advice>", signer.sign(&it.assertion())));
    let wrappings: [&dyn Fn(&Request) -> String; 8] = [
        &|it| it.response(&(forged(it) + &signer.sign(&it.assertion()))),
        &|it| it.response(&advising(it)),
        &|it| it.response(&insert(forged(it), &signature(&signer.sign(&it.assertion())))),
        &|it| {
            insert(
                it.response(&forged(it)),
                &format!("<samlp:Extensions>{}</samlp:Extensions>", signer.sign(&it.response(""))),
            )
        },
        &|it| {
            let genuine = signer.sign(&it.response(""));
            let own = signature(&genuine);
            let holding = own.replace(
                "</ds:Signature>",
                &format!("<ds:Object>{}</ds:Object></ds:Signature>", genuine.replace(&own, "")),
            );
            insert(it.response(&forged(it)), &holding)
        },
        &|it| {
            signer
                .sign(&it.response(""))
                .replace("</ds:Signature>", &format!("<ds:Object>{}</ds:Object></ds:Signature>", forged(it)))
        },
        &|it| seal(it, advising(it)),
        &|it| seal(it, forged(it) + &signer.sign(&it.assertion())),
    ];
    for wrapping in wrappings {
        assert_page(&saml.attempt(wrapping).await, 400, "the SAML response is refused");
    }
    assert!(saml.scene.idp.events("user.registered").await.is_empty());
}

#[tokio::test]
async fn a_comment_does_not_shorten_a_signed_value() {
    let saml = Saml::start(|_| {}).await;
    let user_id = saml.scene.idp.add_user("ada@mercy.example").await;
    let mut browser = saml.scene.idp.browser();
    let split = |it: &Request| {
        saml.signed(it, &it.assertion().replace("ada@mercy.example", "ada@mercy.example.net"))
            .replace(".net<", "<!---->.net<")
    };
    saml.travel(&mut browser, split).await.expect(200);
    assert_ne!(saml.scene.tokens(&mut browser).await["sub"], user_id);
}

#[tokio::test]
async fn a_signed_assertion_that_is_not_for_this_login_is_refused() {
    let saml = Saml::start(|_| {}).await;
    type Change = fn(&Request) -> (String, String);
    let changes: [(Change, &str); 8] = [
        (|it| (it.time(5), it.time(-3)), "expired"),
        (|it| (it.time(0), it.time(30)), "not valid yet"),
        (|it| (it.audience.clone(), "https://elsewhere.example".into()), "Audience"),
        (|it| (it.consumer_url.clone(), "https://elsewhere.example".into()), "Recipient"),
        (|it| (it.id.clone(), "_another".into()), "InResponseTo"),
        (|_| (ENTITY_ID.into(), "urn:another".into()), "Issuer"),
        (|_| ("cm:bearer".into(), "cm:holder-of-key".into()), "bearer"),
        (|_| (":persistent".into(), ":transient".into()), "subjectAttribute"),
    ];
    for (change, cause) in changes {
        let changed = |it: &Request| saml.signed(it, &it.assertion().replace(&change(it).0, &change(it).1));
        assert_page(&saml.attempt(changed).await, 400, cause);
    }
    let slightly_early = |it: &Request| saml.signed(it, &it.assertion().replace(&it.time(0), &it.time(1)));
    assert_page(&saml.attempt(slightly_early).await, 200, SIGNED_IN);
}

#[tokio::test]
async fn a_second_wrapped_key_does_not_tell_whether_the_first_opened_the_assertion() {
    let saml = Saml::start(|_| {}).await;
    let own = saml.recipient().await;
    let weak_key = r#"<EncryptedKey xmlns="http://www.w3.org/2001/04/xmlenc#">
        <EncryptionMethod Algorithm="http://www.w3.org/2001/04/xmlenc#rsa-1_5"/></EncryptedKey></saml:EncryptedAssertion>"#;
    for recipient in [&own, &saml.stranger.certificate] {
        let respond = |it: &Request| {
            let encrypted = saml.signer.encrypt(&it.assertion(), "aes256-cbc", recipient);
            it.response(&encrypted.replace("</saml:EncryptedAssertion>", weak_key))
        };
        assert_page(&saml.attempt(respond).await, 400, "must be encrypted with RSA-OAEP");
    }
}

#[tokio::test]
async fn a_third_signature_is_refused_with_the_limit() {
    let saml = Saml::start(|_| {}).await;
    let thrice = |it: &Request| {
        let response = saml.signed(it, &it.assertion());
        let signature = find("(?s)(<ds:Signature .*</ds:Signature>)", &response);
        response.replace(&signature, &signature.repeat(3))
    };
    assert_page(&saml.attempt(thrice).await, 400, "more than 2 signatures");
}

#[tokio::test]
async fn a_dtd_sha1_and_a_failure_status_are_named() {
    let saml = Saml::start(|_| {}).await;
    let with_dtd = |it: &Request| format!("<!DOCTYPE r [<!ENTITY a 'b'>]>{}", saml.signed(it, &it.assertion()));
    assert_page(&saml.attempt(with_dtd).await, 400, "DTD");
    let sha1 = |template: String| template.replace("2001/04/xmldsig-more#rsa-sha256", "2000/09/xmldsig#rsa-sha1");
    assert_page(&saml.attempt(|it| it.response(&saml.signer.sign_with(&it.assertion(), sha1))).await, 400, "SHA-256");
    assert_page(&saml.attempt(|it| it.response("").replace(":Success", ":RequestDenied")).await, 400, "RequestDenied");
}

#[tokio::test]
async fn a_response_works_once_and_only_for_the_browser_that_asked() {
    let saml = Saml::start(|_| {}).await;
    let (mut own, mut other) = (saml.scene.idp.browser(), saml.scene.idp.browser());
    let request = saml.depart(&mut own).await;
    let response = saml.signed(&request, &request.assertion());
    let next = saml.post(&request, &response).await.expect(303).location().unwrap();

    saml.post(&request, &response).await.expect(400);
    assert_page(&saml.travel(&mut other, |_| response.clone()).await, 400, "InResponseTo");
    other.open(next.as_str()).await.expect(400);
    assert_page(&own.open(next.as_str()).await, 200, SIGNED_IN);

    let id = |xml: &str| find(r#"Assertion [^>]* ID="([^"]*)""#, xml);
    let same_id = |it: &Request| {
        let assertion = it.assertion();
        saml.signed(it, &assertion.replace(&id(&assertion), &id(&response)))
    };
    assert_page(&saml.attempt(same_id).await, 400, "used before");
}

#[tokio::test]
async fn the_providers_new_key_is_followed_and_its_metadata_outlasts_an_outage() {
    let saml = Saml::start(|_| {}).await;
    saml.attempt(|it| saml.signed(it, &it.assertion())).await.expect(200);
    let next = Signer::new();
    saml.publish(&[&next], "HTTP-Redirect");
    saml.scene.idp.clock.advance(TimeDelta::seconds(11));

    saml.attempt(|it| it.response(&next.sign(&it.assertion()))).await.expect(200);
    saml.attempt(|it| saml.signed(it, &it.assertion())).await.expect(400);
    saml.scene.upstream.answers().is_down = true;
    saml.scene.idp.clock.advance(TimeDelta::hours(1));
    saml.attempt(|it| it.response(&next.sign(&it.assertion()))).await.expect(200);
    saml.scene.idp.clock.advance(TimeDelta::hours(24));
    saml.scene.idp.browser().open("/sso/start/adfs").await.expect(503);
}

#[tokio::test]
async fn our_old_key_decrypts_until_its_overlap_ends() {
    let saml = Saml::start(|_| {}).await;
    let old = saml.recipient().await;
    saml.add_key(1).await;
    let new = saml.recipient().await;
    let status = async |to: &str| {
        saml.attempt(|it| it.response(&saml.signer.encrypt(&saml.signer.sign(&it.assertion()), "aes256-gcm", to)))
            .await
            .status
    };
    assert_eq!([status(&old).await, status(&new).await], [200, 200]);
    saml.scene.idp.clock.advance(TimeDelta::days(2));
    assert_eq!([status(&old).await, status(&new).await], [400, 200]);
}

#[tokio::test]
async fn a_provider_with_only_the_post_binding_gets_a_signed_form() {
    let saml = Saml::start(|_| {}).await;
    saml.publish(&[&saml.signer], "HTTP-POST");
    let (action, fields) = saml.scene.idp.browser().open("/sso/start/adfs").await.form(&["SAMLRequest", "RelayState"]);
    assert_eq!(action, "https://idp.mercy.example/sso?id=7");
    let xml = String::from_utf8(BASE64_STANDARD.decode(&fields["SAMLRequest"]).unwrap()).unwrap();
    saml.signer.verify_request(&xml, &saml.recipient().await);
}

#[tokio::test]
async fn an_attribute_can_stand_for_a_transient_name_and_groups_left_out_stay() {
    let saml = Saml::start(|settings| settings.subject_attribute = Some("name".into())).await;
    let sign_in = async |name_id: &str, groups: &str| {
        let mut browser = saml.scene.idp.browser();
        let changed = |xml: String| {
            xml.replace(":persistent\">u1", &format!(":transient\">{name_id}")).replace("\"groups\"", groups)
        };
        saml.travel(&mut browser, |it| saml.signed(it, &changed(it.assertion()))).await.expect(200);
        saml.scene.tokens(&mut browser).await["groups"].take()
    };
    assert_eq!(sign_in("t1", "\"groups\"").await, json!(["mercy:member", "mercy:ward"]));
    assert_eq!(
        sign_in("t2", "\"http://schemas.microsoft.com/claims/groups.link\"").await,
        json!(["mercy:member", "mercy:ward"])
    );
    assert_eq!(saml.scene.idp.events("external_identity.linked").await.len(), 1);
}

#[test]
fn metadata_needs_a_signing_certificate_and_must_be_current() {
    let signer = Signer::new();
    assert!(Metadata::parse(&metadata(&[], &signer, "HTTP-POST")).unwrap_err().0.contains("signing certificate"));
    let dated = metadata(&[&signer], &signer, "HTTP-POST")
        .replace(" entityID", r#" validUntil="2021-01-03T16:17:49.000Z" entityID"#);
    let parsed = Metadata::parse(&dated).unwrap();
    assert_eq!(parsed.entity_id, ENTITY_ID);
    assert!(parsed.check_current("2021-01-03T16:17:48Z".parse().unwrap()).is_ok());
    assert!(parsed.check_current("2021-01-03T16:17:49Z".parse().unwrap()).unwrap_err().0.contains("validUntil"));
}

#[tokio::test]
async fn an_old_authn_instant_dates_the_session_and_does_not_answer_a_forced_login() {
    let saml = Saml::start(|_| {}).await;
    let mut browser = saml.scene.idp.browser();
    let instant = |it: &Request, minutes| format!(r#"AuthnInstant="{}""#, it.time(minutes));
    let old = |it: &Request| saml.signed(it, &it.assertion().replace(&instant(it, 0), &instant(it, -60)));
    assert_page(&saml.travel(&mut browser, old).await, 200, SIGNED_IN);
    let tokens = saml.scene.tokens(&mut browser).await;
    assert!(tokens["iat"].as_i64().unwrap() - tokens["auth_time"].as_i64().unwrap() >= 3600);

    assert_page(&saml.travel(&mut browser, old).await, 400, "a new sign-in was asked for");
    assert_page(&saml.travel(&mut browser, |it| saml.signed(it, &it.assertion())).await, 200, SIGNED_IN);
}

#[tokio::test]
async fn a_text_message_at_a_saml_provider_stays_a_text_message() {
    let saml = Saml::start(|_| {}).await;
    let value = |path: &str| format!("<saml:AttributeValue>http://schemas.microsoft.com/{path}</saml:AttributeValue>");
    for (method, amr) in [("smsotp", json!(["fed", "sms", "mfa"])), ("otp", json!(["fed", "mfa"]))] {
        let values = value("claims/multipleauthn") + &value(&format!("ws/2012/12/authmethod/{method}"));
        let name = "http://schemas.microsoft.com/claims/authnmethodsreferences";
        let end = format!(r#"<saml:Attribute Name="{name}">{values}</saml:Attribute></saml:AttributeStatement>"#);
        let mut browser = saml.scene.idp.browser();
        let respond = |it: &Request| saml.signed(it, &it.assertion().replace("</saml:AttributeStatement>", &end));
        saml.travel(&mut browser, respond).await.expect(200);
        assert_eq!(saml.scene.tokens(&mut browser).await["amr"], amr);
    }
}

#[tokio::test]
async fn a_disabled_saml_provider_finishes_no_login_even_if_its_response_was_accepted() {
    let saml = Saml::start(|_| {}).await;
    let mut browser = saml.scene.idp.browser();
    let (answered, open) = (saml.depart(&mut browser).await, saml.depart(&mut browser).await);
    let accepted = saml.post(&answered, &saml.signed(&answered, &answered.assertion())).await.expect(303);

    saml.scene.idp.sql("UPDATE providers SET enabled = false").await;
    saml.scene.idp.caught_up().await;

    assert_page(&saml.post(&open, &saml.signed(&open, &open.assertion())).await, 400, TURNED_OFF);
    assert_page(&browser.open(accepted.location().unwrap().as_str()).await, 400, TURNED_OFF);
    assert!(!browser.cookies.contains_key("id-session"));
}
