//! Users, their invitations and the waitlist.

use axum::response::{IntoResponse, Redirect};
use keystead_core::access::MembershipKind;
use keystead_core::users::{PlatformRole, UserStatus};
use keystead_store as store;
use serde::Deserialize;

use super::screen::{Action, Block, Cell, Field, Form, Link, Table, Tone, words};
use super::{Console, Shown, sessions};
use crate::admin::users::{self, InspectedUser, ListedUser, UserFilter};
use crate::admin::{self, moment};
use crate::base::paging::Paging;
use crate::identity::accounts::roles::NewRole;
use crate::identity::accounts::{Profile, admin as accounts};
use crate::web::json::extract::{Path, Query};

#[derive(Clone, Copy, PartialEq, Deserialize, strum::Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum UserAction {
    Approve,
    Reinvite,
    Unlock,
    Reactivate,
    SignOut,
    Suspend,
    ResetMfa,
    Promote,
    Demote,
    Deactivate,
    Erase,
    /// Erases an account that is still invited or waiting.
    Discard,
}

impl UserAction {
    fn on(self, user: &ListedUser) -> Action {
        let (label, consequence) = match self {
            Self::Approve => ("Approve", None),
            Self::Reinvite => ("Send again", None),
            Self::Unlock => ("Unlock", None),
            Self::Reactivate => ("Reactivate", None),
            Self::SignOut => ("Sign out everywhere", Some("will have to sign in again on every device")),
            Self::Suspend => ("Suspend", Some("will be signed out, and cannot sign in until reactivated")),
            Self::ResetMfa => ("Reset MFA", Some("will be signed out, and lose every second factor and recovery code")),
            Self::Promote => ("Make admin", Some("will have full control of every user and workspace")),
            Self::Demote => ("Remove admin role", Some("will no longer be a platform admin")),
            Self::Deactivate => ("Deactivate", Some("will have their account closed. Its data is kept")),
            Self::Erase | Self::Discard => {
                ("Erase", Some("will have all personal data removed. This cannot be undone"))
            }
        };
        let warning = consequence.map(|consequence| format!("{} {consequence}.", user.email));
        Action { warning, ..Action::new(label, format!("/admin/users/{}/{self}", user.id)) }
    }
}

fn who(user: &ListedUser) -> Cell {
    Cell::text(&user.email).to(format!("/admin/users/{}", user.id)).detail(&user.name)
}

fn status(user: &ListedUser) -> Cell {
    match user.status {
        UserStatus::Active => Cell::tag("Active", Tone::Good),
        UserStatus::AwaitingPassword => Cell::tag("Invited", Tone::Warn),
        UserStatus::Created if user.waitlisted && user.email_verified => Cell::tag("Waiting", Tone::Warn),
        UserStatus::Created => Cell::tag("Unverified", Tone::Warn),
        UserStatus::Suspended => Cell::tag("Suspended", Tone::Bad),
        UserStatus::Deleted => Cell::tag("Deactivated", Tone::Plain),
    }
}

pub async fn list(console: Console, Query(paging): Query<Paging>) -> Shown {
    let params = &console.params;
    let (status_wanted, role) = (params.field("status").parse().ok(), params.field("role").parse().ok());
    let filter = UserFilter { search: params.owned("search"), status: status_wanted, role };
    let found = users::search(console.identity(), &filter, &paging).await?;
    let row = |user| vec![who(user), status(user), Cell::text(words(user.role)), Cell::time(user.created_at, "")];
    let statuses = [
        ("", "Any"),
        ("active", "Active"),
        ("awaiting_password", "Invited"),
        ("created", "Unverified or waiting"),
        ("suspended", "Suspended"),
        ("deleted", "Deactivated"),
    ];
    let choices = statuses.map(|(value, label)| (value, label.to_owned())).into();
    let filters = console.filters([
        Field::new("search", "Start of an address or name, or an id", "search"),
        Field { choices, ..Field::choice("status", "Status", &[]) },
        Field::choice("role", "Role", &["", "admin", "user"]),
    ]);
    let (columns, rows) = (&["User", "Status", "Role", "Created"], found.items.iter().map(row).collect());
    let table = Table { name: "Users", columns, rows, when_empty: "No user matches.", next: found.next };
    console.show(
        "Users",
        "Everyone with an account, by address. Matches by name come last.",
        vec![filters, Block::Table(table)],
    )
}

pub async fn show(console: Console, Path(id): Path<String>, Query(paging): Query<Paging>) -> Shown {
    let InspectedUser { user, locked_until, factors, memberships } = users::inspect(console.identity(), &id).await?;
    let (is_admin, is_active) = (user.role == PlatformRole::Admin, user.status == UserStatus::Active);
    let is_closed = matches!(user.status, UserStatus::Suspended | UserStatus::Deleted);
    let actions = [
        (UserAction::Approve, user.waitlisted && user.status == UserStatus::Created),
        (UserAction::Reinvite, user.status == UserStatus::AwaitingPassword),
        (UserAction::Unlock, locked_until.is_some()),
        (UserAction::Reactivate, is_closed),
        (UserAction::SignOut, is_active),
        (UserAction::Suspend, !is_closed),
        (UserAction::ResetMfa, !factors.is_empty()),
        (UserAction::Promote, is_active && !is_admin),
        (UserAction::Demote, is_admin),
        (UserAction::Deactivate, user.status != UserStatus::Deleted),
        (UserAction::Erase, true),
    ];
    let mut standing = status(&user);
    standing.tags.extend(locked_until.map(|until| (format!("Locked until {}", moment(until)), Tone::Bad)));
    let factors: Vec<_> = factors.iter().map(ToString::to_string).collect();
    let facts = vec![
        ("Status", standing),
        ("Role", Cell::text(words(user.role))),
        ("Second factors", Cell::text(if factors.is_empty() { "None".into() } else { factors.join(", ") })),
        ("Created", Cell::time(user.created_at, "")),
        ("Id", Cell::code(&user.id)),
    ];
    let rows = memberships.iter().map(|membership| {
        let name = match membership.kind {
            MembershipKind::Workspace => {
                Cell::text(&membership.name).to(format!("/admin/workspaces/{}", membership.id))
            }
            MembershipKind::Agency => Cell::text(&membership.name).tagged("Agency", Tone::Plain),
        };
        vec![name, Cell::text(words(membership.role))]
    });
    let (columns, when_empty) = (&["Workspace or agency", "Role"], "This user belongs nowhere.");
    let href = console.page.link_with("/admin/audit", &[("user", &id)]);
    let blocks = vec![
        Block::Facts(facts),
        Block::Actions(
            actions.into_iter().filter(|(_, applies)| *applies).map(|(action, _)| action.on(&user)).collect(),
        ),
        Block::Heading("Sessions".into()),
        sessions::table(&console, Some(&id), &paging).await?,
        Block::Heading("Memberships".into()),
        Block::Table(Table { name: "Memberships", columns, rows: rows.collect(), when_empty, next: None }),
        Block::Links(vec![Link { label: "This user in the audit log", href, is_current: false }]),
    ];
    console.show(&user.email, &user.name, blocks)
}

pub async fn act(console: Console, Path((id, action)): Path<(String, UserAction)>) -> Shown {
    let (service, cause) = (console.identity(), &console.cause());
    match action {
        UserAction::Approve => accounts::approve(service, cause, &id).await?,
        UserAction::Reinvite => accounts::invite_again(service, cause, &id).await?,
        UserAction::Unlock => accounts::unlock(service, cause, &id).await?,
        UserAction::Reactivate => accounts::reactivate(service, cause, &id).await?,
        UserAction::SignOut => admin::sessions::revoke_all(service, cause, &id).await?,
        UserAction::Suspend => accounts::suspend(service, cause, &id).await?,
        UserAction::ResetMfa => accounts::reset_mfa(service, cause, &id, console.recent_sign_in().await?).await?,
        UserAction::Promote => {
            users::set_role(service, cause, &id, NewRole::Admin(console.recent_sign_in().await?)).await?
        }
        UserAction::Demote => users::set_role(service, cause, &id, NewRole::User).await?,
        UserAction::Deactivate => accounts::deactivate(service, cause, &id).await?,
        UserAction::Erase => accounts::erase(service, cause, &id, console.recent_sign_in().await?.into()).await?,
        UserAction::Discard => accounts::discard(service, cause, &id).await?,
    }
    if action == UserAction::Erase && console.here.to_string().contains(&id) {
        return Ok(Redirect::to(&console.page.link_with("/admin/users", &[("done", "1")])).into_response());
    }
    console.done()
}

pub async fn invitations(console: Console, Query(paging): Query<Paging>) -> Shown {
    let filter = UserFilter { status: Some(UserStatus::AwaitingPassword), ..UserFilter::default() };
    let invited = users::search(console.identity(), &filter, &paging).await?;
    let rows = invited.items.iter().map(|user| {
        let withdraw = Action { label: "Withdraw".into(), ..UserAction::Discard.on(user) };
        let actions = Cell::actions([UserAction::Reinvite.on(user), withdraw]);
        vec![who(user), Cell::text(words(user.role)), Cell::time(user.created_at, ""), actions]
    });
    let fields = vec![
        Field::new("email", "Email", "email").required(),
        Field::new("name", "Name", "text"),
        Field::choice("role", "Role", &["user", "admin"]),
        Field {
            choices: vec![("en", "English".into()), ("es", "Spanish".into())],
            ..Field::choice("locale", "Language", &[])
        },
    ];
    let form = match console.identity().mailer {
        Some(_) => Block::Form(Form { posts_to: Some(console.path.clone()), fields, button: "Invite".into() }),
        None => Block::Alert("Inviting needs a mail service, such as the one in KEYSTEAD_SMTP_URL.".into()),
    };
    let (columns, when_empty) = (&["User", "Role", "First invited", "Actions"], "No invitation is open.");
    let table = Table { name: "Invitations", columns, rows: rows.collect(), when_empty, next: invited.next };
    console.show("Invitations", "An invitation's link lasts 7 days.", vec![form, Block::Table(table)])
}

pub async fn invite(console: Console) -> Shown {
    let form = &console.params;
    let role = match form.field("role").parse() {
        Ok(PlatformRole::Admin) => NewRole::Admin(console.recent_sign_in().await?),
        Ok(PlatformRole::User) | Err(_) => NewRole::User,
    };
    let profile = Profile { name: form.owned("name"), locale: form.owned("locale"), ..Profile::default() };
    accounts::invite(console.identity(), &console.cause(), form.field("email"), role, &profile).await?;
    console.done()
}

pub async fn waitlist(console: Console, Query(paging): Query<Paging>) -> Shown {
    let waiting =
        store::accounts::waitlist(&mut *console.identity().store.conn().await?, paging.after(), paging.fetch()).await?;
    let waiting = paging.page(waiting, |user| user.id.clone());
    let rows = waiting.items.into_iter().map(ListedUser::from).map(|user| {
        let decline = Action { label: "Decline".into(), ..UserAction::Discard.on(&user) };
        vec![who(&user), Cell::time(user.created_at, ""), Cell::actions([UserAction::Approve.on(&user), decline])]
    });
    let (columns, when_empty) = (&["User", "Registered", "Actions"], "Nobody is waiting.");
    let table = Table { name: "Waitlist", columns, rows: rows.collect(), when_empty, next: waiting.next };
    console.show("Waitlist", "People who have verified their address and wait to be let in.", vec![Block::Table(table)])
}
