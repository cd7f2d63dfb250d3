//! The way back to the client.

use askama::Template;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Redirect, Response};
use keystead_core::clients::Client;
use serde::{Deserialize, Serialize};

use crate::oidc::detour::{Arrival, Detour};
use crate::oidc::error::OAuthError;
use crate::web::Params;
use crate::web::html::Page;

const LONGEST_STATE: usize = 2048;

type Fields<'a> = Vec<(&'a str, &'a str)>;

#[derive(Clone, Serialize, Deserialize)]
pub struct Reply {
    pub redirect_uri: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    state: Option<String>,
    form_post: bool,
}

#[derive(Template)]
#[template(path = "form_post.html")]
struct FormPost<'a> {
    page: &'a Page,
    action: &'a str,
    fields: Fields<'a>,
}

impl Reply {
    pub fn read(client: &Client, params: &Params) -> Result<Self, &'static str> {
        let redirect_uri = params.get("redirect_uri").ok_or("redirect_uri is missing, or given twice")?;
        if !client.accepts_redirect(redirect_uri) {
            return Err("redirect_uri is not among the client's redirectUris; it must match one of them exactly");
        }
        if params.field("state").len() > LONGEST_STATE {
            return Err("state is longer than 2048 bytes");
        }
        Ok(Self {
            redirect_uri: redirect_uri.to_owned(),
            state: params.owned("state"),
            form_post: params.get("response_mode") == Some("form_post"),
        })
    }

    pub fn grant(&self, page: &Page, code: &str) -> Response {
        self.send(page, self.completed(page, vec![("code", code)]))
    }

    pub fn refuse(&self, page: &Page, arrival: &Arrival, client: &Client, error: &OAuthError) -> Response {
        let (_, code, description) = error.report();
        let fields = self.completed(page, vec![("error", code), ("error_description", &description)]);
        if !arrival.needs_detour(client, &self.redirect_uri) {
            return self.send(page, fields);
        }
        let (uri, fields) =
            if self.form_post { (self.redirect_uri.clone(), fields) } else { (self.with_query(fields), Vec::new()) };
        // Not the description, which can quote the request.
        page.render(
            StatusCode::BAD_REQUEST,
            &Detour { page, title: "detour.refused", detail: Some(code), uri: &uri, fields },
        )
    }

    fn completed<'a>(&'a self, page: &'a Page, mut fields: Fields<'a>) -> Fields<'a> {
        fields.extend(self.state.as_deref().map(|state| ("state", state)));
        // RFC 9207: lets a client with several providers tell whose answer this is.
        fields.push(("iss", page.identity.issuer.as_str()));
        fields
    }

    fn send(&self, page: &Page, fields: Fields) -> Response {
        if self.form_post {
            return page.render(StatusCode::OK, &FormPost { page, action: &self.redirect_uri, fields });
        }
        Redirect::to(&self.with_query(fields)).into_response()
    }

    /// Appended to the text as registered, which parsing could respell.
    fn with_query(&self, fields: Fields) -> String {
        let query = url::form_urlencoded::Serializer::new(String::new()).extend_pairs(fields).finish();
        let separator = if self.redirect_uri.contains('?') { '&' } else { '?' };
        format!("{}{separator}{query}", self.redirect_uri)
    }
}
