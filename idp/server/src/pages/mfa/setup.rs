//! The steps of setting up a factor, which are the same while signing in and on `/me`.

use askama::Template;
use axum::http::StatusCode;
use axum::response::Response;
use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use keystead_core::mfa::FactorKind;
use keystead_core::users::User;
use qrcode::QrCode;
use qrcode::render::svg;

use crate::base::ReturnTo;
use crate::identity::AccountError;
use crate::identity::mfa::enrolment::{self, Enrolment};
use crate::web::html::Page;
use crate::web::html::form::{Field, Form, Outcome};

pub struct Setup<'a> {
    pub page: &'a Page,
    pub user: &'a User,
    pub path: &'static str,
    pub return_to: &'a ReturnTo,
}

impl<'a> Setup<'a> {
    fn link(&self, kind: Option<FactorKind>) -> String {
        let kind = kind.map(|kind| kind.to_string()).unwrap_or_default();
        self.page.link_with(self.path, &[("kind", &kind), ("return_to", &self.return_to.to_string())])
    }

    fn form(&self, key: &str, kind: FactorKind) -> Form<'a> {
        let form = Form::new(self.page, key, self.path).returning(self.return_to).hidden("kind", kind);
        form.link(self.link(None), "mfa.other_method")
    }

    /// `key` says why the user is here.
    pub fn choice(&self, key: &str, kinds: &[FactorKind]) -> Form<'a> {
        let choice = |kind: &FactorKind| (self.link(Some(*kind)), format!("mfa.kind.{kind}"));
        Form::choices(self.page, key, kinds.iter().map(choice))
    }

    pub fn phone_number(&self, typed: &str) -> Form<'a> {
        self.form("mfa.phone", FactorKind::Sms).field(Field::new("phone_number", "tel", "tel").value(typed))
    }

    pub fn confirmation(&self, kind: FactorKind, enrolment: Enrolment) -> Form<'a> {
        let mut form = self.form(&format!("mfa.setup.{kind}"), kind).hidden("state", enrolment.state);
        form.key_to_scan = enrolment.uri.as_deref().and_then(qr_code).zip(enrolment.secret);
        match enrolment.options {
            Some(options) => form.passkey(&options).field(Field::new("label", "text", "off").optional()),
            None => form.field(Field::code()),
        }
    }

    /// The first step's outcome, as the next page.
    pub fn begun(&self, kind: FactorKind, phone_number: &str, begun: Result<Enrolment, AccountError>) -> Outcome {
        match begun {
            Ok(enrolment) => self.confirmation(kind, enrolment).show(),
            Err(error) if kind == FactorKind::Sms => self.phone_number(phone_number).refuse(error),
            Err(error) => Err(self.page.stop(error, self.return_to)),
        }
    }

    /// A wrong code is asked for again, with the key that the user has already scanned.
    pub fn refused(&self, kind: FactorKind, state: &str, error: AccountError) -> Outcome {
        match enrolment::resume(&self.page.identity, self.user, kind, state) {
            Ok(enrolment) if kind != FactorKind::Passkey => self.confirmation(kind, enrolment).refuse(error),
            _ => Err(self.page.stop(error, self.return_to)),
        }
    }
}

fn qr_code(uri: &str) -> Option<String> {
    let image = QrCode::new(uri).ok()?.render::<svg::Color>().build();
    Some(format!("data:image/svg+xml;base64,{}", BASE64_STANDARD.encode(image)))
}

#[derive(Template)]
#[template(path = "recovery_codes.html")]
struct RecoveryCodes<'a> {
    page: &'a Page,
    codes: &'a [String],
    next: &'a ReturnTo,
}

pub fn recovery_codes(page: &Page, codes: &[String], next: &ReturnTo) -> Response {
    page.render(StatusCode::OK, &RecoveryCodes { page, codes, next })
}
