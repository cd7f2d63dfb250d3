//! Where every mailed link leads. It takes a button to spend one.

use keystead_core::accounts::LinkPurpose;

use crate::identity::AccountError;
use crate::identity::accounts::credentials;
use crate::identity::accounts::links::{OpenLink, is_first};
use crate::web::html::form::{Field, Form, Outcome};
use crate::web::html::{Page, Submission, Visit, finish_sign_in};

const PATH: &str = "/verify";

async fn open(page: &Page, token: &str) -> Outcome<OpenLink> {
    match OpenLink::find(&page.identity, token).await {
        Ok(open) => Ok(open),
        Err(error) => {
            let form = Form::notice(page, "link_expired").link(page.link("/resend-verification"), "login.resend");
            let form = form.link(page.link("/forgot-password"), "login.forgot").back_to_login();
            Err(page.refuse(error, &page.here("/"), |status, _| form.respond(status))?.into())
        }
    }
}

fn form<'a>(page: &'a Page, open: &OpenLink, token: &str) -> Form<'a> {
    let (purpose, needs_password) = (open.link.purpose, open.needs_password(&page.identity, &page.requester));
    let mut form = Form::new(page, &format!("link.{purpose}"), PATH).returning(&open.return_to(&page.identity));
    form = form.hidden("token", token).field(Field::account(open.link.new_email.as_ref().unwrap_or(&open.user.email)));
    form.mentions_terms = is_first(purpose);
    if needs_password && purpose == LinkPurpose::Verification {
        form.text = page.t("link.verification.elsewhere").into();
    }
    if needs_password { form.field(Field::new_password(page)) } else { form }
}

pub async fn show(Visit(page, query): Visit) -> Outcome {
    let token = query.field("token");
    let open = open(&page, token).await?;
    if open.link.purpose == LinkPurpose::EmailChange
        && page.principal().await?.is_none_or(|it| it.user.id != open.user.id)
    {
        return Ok(page.to_login(&page.here(&format!("{PATH}?token={token}")), None));
    }
    form(&page, &open, token).show()
}

pub async fn redeem(Submission(page, submitted): Submission) -> Outcome {
    let (service, token) = (&page.identity, submitted.field("token"));
    let open = open(&page, token).await?;
    if open.link.purpose == LinkPurpose::EmailChange {
        let principal = page.signed_in(&format!("{PATH}?token={token}")).await?;
        return page.saved(credentials::confirm_email_change(service, &page.requester, &principal, &open).await);
    }
    let outcome = async {
        let proof = open.redeem(service, &page.requester, submitted.field("password")).await?;
        finish_sign_in(&page, proof, &open.return_to(service)).await
    };
    outcome.await.or_else(|error| match error {
        AccountError::Waitlisted => Form::notice(&page, "waitlisted").show(),
        error => form(&page, &open, token).refuse(error),
    })
}
