//! The device is the `openssl` command, and so is the verifier.

use std::process::{Command, Output};

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use chrono::TimeDelta;
use serde_json::{Value, json};
use tempfile::TempDir;

use super::{crew, provider};
use crate::federation::post::Post;
use crate::harness::{Call, Idp, Party, Reply, column};

pub const P256: &str = "-algorithm EC -pkeyopt ec_paramgen_curve:P-256";

pub struct Machine(TempDir);

impl Machine {
    pub fn new(key_options: &str) -> Self {
        let machine = Self(TempDir::new().unwrap());
        machine.openssl(&format!("genpkey -out key.pem {key_options}"));
        machine
    }

    fn run(&self, arguments: &str) -> Output {
        Command::new("openssl").args(arguments.split(' ')).current_dir(&self.0).output().expect("openssl is needed")
    }

    fn openssl(&self, arguments: &str) -> Vec<u8> {
        let output = self.run(arguments);
        assert!(output.status.success(), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
        output.stdout
    }

    fn write(&self, file: &str, text: &str) {
        std::fs::write(self.0.path().join(file), text).unwrap();
    }

    fn public_key(&self) -> String {
        String::from_utf8(self.openssl("pkey -in key.pem -pubout")).unwrap()
    }

    async fn answer(&self, user: &Party<'_>) -> Value {
        let reply = user.post("/me/devices/challenges", Value::Null).await.expect(201);
        self.write("challenge", reply.string("challenge"));
        let signature = self.openssl("pkeyutl -sign -rawin -inkey key.pem -in challenge");
        json!({"challenge": reply["challenge"], "signature": BASE64_STANDARD.encode(signature)})
    }

    async fn registration(&self, user: &Party<'_>) -> Value {
        let mut wish = self.answer(user).await;
        (wish["name"], wish["publicKey"]) = ("Laptop".into(), self.public_key().into());
        wish
    }

    pub async fn register(&self, user: &Party<'_>) -> String {
        user.post("/me/devices", self.registration(user).await).await.expect(201).string("id").into()
    }

    async fn ask_certificate(&self, user: &Party<'_>, id: &str) -> Reply {
        user.post(&format!("/me/devices/{id}/certificates"), self.answer(user).await).await
    }

    /// Registers, is trusted by `admin`, and keeps its certificate.
    async fn bind(&self, user: &Party<'_>, admin: &Party<'_>) -> String {
        let id = self.register(user).await;
        admin.patch(&format!("/workspaces/harbor/devices/{id}"), json!({"trusted": true})).await.expect(200);
        self.write("device.pem", self.ask_certificate(user, &id).await.expect(201).string("certificate"));
        id
    }

    /// What `openssl verify` says of the certificate, with what the provider publishes now.
    async fn verdict(&self, idp: &Idp, flags: &str) -> String {
        for file in ["ca.pem", "crl.pem"] {
            self.write(file, &idp.get(&format!("/api/v1/devices/{file}")).reply().await.expect(200).text);
        }
        let now = idp.clock.now().timestamp();
        let output =
            self.run(&format!("verify -x509_strict -purpose sslclient -attime {now} -CAfile ca.pem {flags}device.pem"));
        let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        said.lines().find_map(|line| Some(line.split_once(": ")?.1.to_owned())).unwrap()
    }

    async fn verdict_with_list(&self, idp: &Idp) -> String {
        self.verdict(idp, "-crl_check -CRLfile crl.pem ").await
    }
}

#[tokio::test]
async fn openssl_accepts_a_certificate_for_each_kind_of_key_until_its_device_is_revoked() {
    let idp = provider().await;
    let [owner, _, mut member] = crew(&idp).await;
    for options in [P256, "-algorithm ED25519", "-algorithm RSA"] {
        let machine = Machine::new(options);
        member.sign_in().await;
        let id = machine.bind(&member, &owner).await;
        assert_eq!(machine.verdict_with_list(&idp).await, "OK");
        assert_eq!(machine.openssl("x509 -in device.pem -noout -pubkey"), machine.public_key().as_bytes());
        let names = String::from_utf8(machine.openssl("x509 -in device.pem -noout -ext subjectAltName")).unwrap();
        assert!(names.contains(&format!("user:{}, URI:urn:keystead:workspace:harbor", member.id)), "{names}");

        owner.delete(&format!("/workspaces/harbor/devices/{id}")).await.expect(204);
        assert_eq!(machine.verdict(&idp, "").await, "OK");
        assert_eq!(machine.verdict_with_list(&idp).await, "certificate revoked");
    }
    assert_eq!(column(&owner.get("/workspaces/harbor/devices").await["items"], "bindingStatus"), ["revoked"; 3]);
}

#[tokio::test]
async fn a_certificate_needs_an_admins_trust_and_is_listed_when_that_or_the_users_access_ends() {
    let idp = provider().await;
    let [owner, admin, member] = crew(&idp).await;
    let (untrusted, laptop, tablet) = (Machine::new(P256), Machine::new(P256), Machine::new(P256));
    let id = untrusted.register(&member).await;
    untrusted.ask_certificate(&member, &id).await.expect_error(403, "DEVICE_NOT_TRUSTED");
    member.patch(&format!("/workspaces/harbor/devices/{id}"), json!({"trusted": true})).await.expect(403);

    let id = laptop.bind(&admin, &owner).await;
    assert_eq!(admin.get("/me/devices").await["items"][0]["bindingStatus"], "bound");
    let doubted = owner.patch(&format!("/workspaces/harbor/devices/{id}"), json!({"trusted": false})).await;
    assert_eq!(
        (doubted.string("bindingStatus"), &*laptop.verdict_with_list(&idp).await),
        ("unbound", "certificate revoked")
    );

    tablet.bind(&member, &owner).await;
    for (change, verdict) in [
        ("UPDATE users SET status = 'suspended'", "certificate revoked"),
        ("UPDATE users SET status = 'active'", "OK"),
        ("DELETE FROM members", "certificate revoked"),
        ("DELETE FROM users", "certificate revoked"),
    ] {
        idp.sql(change).await;
        assert_eq!(tablet.verdict_with_list(&idp).await, verdict, "{change}");
    }
    idp.clock.advance(TimeDelta::hours(25));
    assert_eq!(tablet.verdict(&idp, "").await, "certificate has expired");
}

#[tokio::test]
async fn an_unchanged_revocation_list_is_signed_anew_only_after_a_minute() {
    let idp = provider().await;
    let list = async || idp.get("/api/v1/devices/crl.pem").reply().await.expect(200).text;
    let first = list().await;
    idp.clock.advance(TimeDelta::seconds(1));
    assert_eq!(list().await, first);
    idp.clock.advance(TimeDelta::minutes(1));
    assert_ne!(list().await, first);
}

#[tokio::test]
async fn a_challenge_works_once_in_its_own_session_and_for_the_devices_own_key() {
    let idp = provider().await;
    let [owner, _, member] = crew(&idp).await;
    let (machine, another) = (Machine::new(P256), Machine::new(P256));
    let faulty = async |user: &Party, wish: &Value| {
        user.post("/me/devices", wish.clone()).await.expect(400)["fields"]
            .as_object()
            .unwrap()
            .keys()
            .cloned()
            .collect::<String>()
    };
    let wish = machine.registration(&member).await;
    assert_eq!(faulty(&owner, &wish).await, "challenge");
    let weak = Machine::new("-algorithm RSA -pkeyopt rsa_keygen_bits:1024").public_key();
    for (key, field) in [(another.public_key(), "signature"), (weak, "publicKey"), ("-----".into(), "publicKey")] {
        let mut swapped = wish.clone();
        swapped["publicKey"] = key.into();
        assert_eq!(faulty(&member, &swapped).await, field);
    }
    let id = member.post("/me/devices", wish.clone()).await.expect(201).string("id").to_owned();
    assert_eq!(faulty(&member, &wish).await, "challenge");
    member.post("/me/devices", machine.registration(&member).await).await.expect_error(409, "DEVICE_EXISTS");
    another.ask_certificate(&member, &id).await.expect(400);
    machine.ask_certificate(&owner, &id).await.expect(404);

    let late = another.registration(&member).await;
    idp.clock.advance(TimeDelta::minutes(5));
    assert_eq!(faulty(&member, &late).await, "challenge");
}

#[tokio::test]
async fn revoking_a_device_ends_its_sessions_and_no_others() {
    let idp = provider().await;
    let [.., first] = crew(&idp).await;
    let (mut second, mut unbound) = (first.clone(), first.clone());
    second.sign_in().await;
    unbound.sign_in().await;
    let (laptop, phone) = (Machine::new(P256), Machine::new(P256));
    let id = laptop.register(&first).await;
    second.post(&format!("/me/devices/{id}/session"), laptop.answer(&second).await).await.expect(204);
    let phone_id = phone.register(&second).await;
    second
        .post(&format!("/me/devices/{phone_id}/session"), phone.answer(&second).await)
        .await
        .expect_error(409, "SESSION_BOUND");

    unbound.delete(&format!("/me/devices/{id}")).await.expect(204);
    for (party, status) in [(&first, 401), (&second, 401), (&unbound, 200)] {
        party.get("/users/me").await.expect(status);
    }
    assert_eq!(column(&idp.events("session.revoked").await.into(), "reason"), ["device_revoked"; 2]);
    unbound
        .post(&format!("/me/devices/{id}/session"), laptop.answer(&unbound).await)
        .await
        .expect_error(409, "DEVICE_REVOKED");
}

#[tokio::test]
async fn a_successor_authority_is_published_before_it_signs_and_a_planted_one_never() {
    let idp = provider().await;
    let [mut owner, ..] = crew(&idp).await;
    let published = async || idp.get("/api/v1/devices/ca.pem").reply().await;
    published().await.expect(200);
    for (days, count, issuer) in [(3400, 2, "authority 1"), (260, 1, "authority 2")] {
        idp.clock.advance(TimeDelta::days(days));
        owner.sign_in().await;
        let machine = Machine::new(P256);
        machine.bind(&owner, &owner).await;
        assert_eq!(published().await.text.matches("BEGIN CERTIFICATE").count(), count);
        assert!(String::from_utf8(machine.openssl("x509 -in device.pem -noout -issuer")).unwrap().contains(issuer));
        assert_eq!(machine.verdict_with_list(&idp).await, "OK");
    }
    idp.sql(
        "UPDATE device_authorities SET certificate = (SELECT certificate FROM device_authorities WHERE generation = 1)",
    )
    .await;
    published().await.expect(500);
}

#[tokio::test]
async fn only_a_recent_sign_in_registers_a_device_but_any_renews_its_certificate() {
    let idp = provider().await;
    let [owner, _, member] = crew(&idp).await;
    let (known, new) = (Machine::new(P256), Machine::new(P256));
    let id = known.bind(&member, &owner).await;
    idp.clock.advance(TimeDelta::minutes(11));
    member.post("/me/devices", new.registration(&member).await).await.expect_error(403, "RECENT_LOGIN_REQUIRED");
    known.ask_certificate(&member, &id).await.expect(201);
}

#[tokio::test]
async fn a_new_device_is_told_to_its_user_by_mail() {
    let (post, scene) = Post::with_scene().await;
    let user = Party::user(&scene.idp, "ada").await;
    Machine::new(P256).register(&user).await;
    let mail = post.take(&scene.idp, &user.email).await;
    assert!(mail.len() == 1 && mail[0].contains("A new device"), "{mail:?}");
}
