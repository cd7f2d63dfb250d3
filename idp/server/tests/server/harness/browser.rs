use std::collections::BTreeMap;
use std::sync::LazyLock;

use regex::Regex;
use reqwest::RequestBuilder;

use super::{Call, Idp, PASSWORD, Reply};

static FORM: LazyLock<Regex> = LazyLock::new(|| Regex::new(r#"(?s)<form[^>]* action="([^"]*)"(.*?)</form>"#).unwrap());
static HIDDEN: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r#"type="hidden" name="([^"]*)" value="([^"]*)""#).unwrap());

/// Keeps cookies, and follows redirects until one leaves the provider.
pub struct Browser<'a> {
    idp: &'a Idp,
    pub cookies: BTreeMap<String, String>,
}

impl<'a> Browser<'a> {
    pub(super) fn new(idp: &'a Idp) -> Self {
        Self { idp, cookies: BTreeMap::new() }
    }

    pub async fn open(&mut self, target: &str) -> Reply {
        self.send(self.idp.get(target)).await
    }

    pub async fn send(&mut self, mut request: RequestBuilder) -> Reply {
        for _ in 0..10 {
            let cookies: Vec<_> = self.cookies.iter().map(|(name, value)| format!("{name}={value}")).collect();
            let reply = request.header("cookie", cookies.join("; ")).reply().await;
            for line in reply.headers.get_all("set-cookie") {
                let cookie = cookie::Cookie::parse(line.to_str().unwrap()).unwrap();
                self.cookies.insert(cookie.name().into(), cookie.value().into());
            }
            self.cookies.retain(|_, value| !value.is_empty());
            match reply.location().filter(|location| location.as_str().starts_with(&self.idp.issuer)) {
                Some(location) => request = self.idp.get(location.as_str()),
                None => return reply,
            }
        }
        panic!("the redirects do not end");
    }

    /// Posts the page's first form that has all these fields, with its hidden ones.
    pub async fn submit(&mut self, page: &Reply, fields: &[(&str, &str)]) -> Reply {
        let (action, mut form) = page.form(&fields.iter().map(|(name, _)| *name).collect::<Vec<_>>());
        form.extend(fields.iter().map(|(name, value)| (name.to_string(), value.to_string())));
        self.send(self.idp.post(page.url.join(&action).unwrap().as_str()).form(&form)).await
    }

    /// Opens `target`, which must lead to the login page, and signs in there.
    pub async fn sign_in_at(&mut self, target: &str, email: &str) -> Reply {
        let page = self.open(target).await.expect(200);
        self.submit(&page, &[("email", email), ("password", PASSWORD)]).await
    }
}

impl Reply {
    /// The action and hidden fields of the first form that has all these fields.
    pub fn form(&self, fields: &[&str]) -> (String, BTreeMap<String, String>) {
        let mut forms = FORM.captures_iter(&self.text);
        let form = forms.find(|form| fields.iter().all(|name| form[2].contains(&format!(r#"name="{name}""#))));
        let form = form.unwrap_or_else(|| panic!("no form with {fields:?} at {}: {}", self.url, self.text));
        let hidden = HIDDEN.captures_iter(&form[2]).map(|field| (field[1].to_owned(), unescape(&field[2])));
        (unescape(&form[1]), hidden.collect())
    }
}

fn unescape(html: &str) -> String {
    let entities = [("&#34;", "\""), ("&#39;", "'"), ("&#60;", "<"), ("&#62;", ">"), ("&#38;", "&")];
    entities.iter().fold(html.to_owned(), |text, (entity, character)| text.replace(entity, character))
}
