//! Mail for a scene with providers.

use serde_json::json;

use super::Scene;
use crate::accounts::service::Service;
use crate::harness::{Call, Idp, PASSWORD, Reply, eventually};

pub struct Post(Service);

impl Post {
    pub async fn with_scene() -> (Self, Scene) {
        let resend = Service::start(|_| (200, json!({"id": "sent"}).to_string())).await;
        let url = format!("--resend-url={}", resend.url);
        let scene = Scene::with_flags(&[&url, "--resend-api-key=re_key", "--mail-from=id@example.com"]).await;
        (Self(resend), scene)
    }

    /// Takes the text of all mail to this address, once the queue is empty.
    pub async fn take(&self, idp: &Idp, email: &str) -> Vec<String> {
        eventually("all mail is sent", async || {
            let waiting = sqlx::query("SELECT FROM mail_queue");
            waiting.fetch_optional(&mut *idp.store.conn().await.unwrap()).await.unwrap().is_none()
        })
        .await;
        let taken = self.0.take(|request| request.json()["to"] == json!([email]));
        taken.iter().map(|request| request.json()["text"].as_str().unwrap().to_owned()).collect()
    }

    pub async fn last_link(&self, idp: &Idp, email: &str) -> String {
        let text = self.take(idp, email).await.pop().expect("a message");
        text.lines().find(|line| line.starts_with("http")).unwrap().to_owned()
    }

    /// Resets the password to the same one, and returns the sign-in that follows.
    pub async fn reset_password(&self, idp: &Idp, email: &str) -> Reply {
        self.take(idp, email).await;
        idp.post("/api/v1/auth/forgot-password").json(&json!({"email": email})).reply().await.expect(202);
        let link = self.last_link(idp, email).await;
        let body = json!({"token": link.split_once("token=").unwrap().1, "password": PASSWORD});
        idp.post("/api/v1/auth/verify").json(&body).reply().await.expect(200)
    }
}
