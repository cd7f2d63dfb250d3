//! What console pages are made of. One template draws them all, so all look alike and escape alike.

use askama::Template;
use axum::http::StatusCode;
use axum::response::Response;
use keystead_core::clock::Timestamp;
use keystead_core::vault::fingerprint;

use super::charts::{Bars, Timeline};
use super::{Console, Shown};
use crate::admin::moment;
use crate::web::html::Page;

const SECTIONS: [(&str, &str); 11] = [
    ("Overview", "/admin"),
    ("Users", "/admin/users"),
    ("Invitations", "/admin/invitations"),
    ("Waitlist", "/admin/waitlist"),
    ("Sessions", "/admin/sessions"),
    ("Workspaces", "/admin/workspaces"),
    ("Clients", "/admin/clients"),
    ("Providers", "/admin/providers"),
    ("Keys", "/admin/keys"),
    ("Audit log", "/admin/audit"),
    ("Settings", "/admin/settings"),
];
const WORKSPACE_TABS: [(&str, &str); 6] = [
    ("Members", ""),
    ("Invitations", "/invitations"),
    ("Modules", "/modules"),
    ("Clients", "/clients"),
    ("Providers", "/providers"),
    ("Audit log", "/audit"),
];

pub enum Block {
    Heading(String),
    Text(String),
    Alert(String),
    Links(Vec<Link>),
    Facts(Vec<(&'static str, Cell)>),
    Actions(Vec<Action>),
    Form(Form),
    Table(Table),
    Bars(Bars),
    Timeline(Timeline),
}

pub struct Link {
    pub label: &'static str,
    pub href: String,
    pub is_current: bool,
}

#[derive(Clone, Copy, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum Tone {
    Plain,
    Good,
    Warn,
    Bad,
}

#[derive(Default)]
pub struct Cell {
    pub text: String,
    /// A path under the issuer.
    pub link: Option<String>,
    pub is_code: bool,
    pub is_unbroken: bool,
    /// Its depth in a tree.
    pub indent: usize,
    pub tags: Vec<(String, Tone)>,
    /// Smaller lines below.
    pub details: Vec<String>,
    pub actions: Vec<Action>,
}

impl Cell {
    pub fn text(text: impl ToString) -> Self {
        Self { text: text.to_string(), ..Self::default() }
    }

    pub fn code(text: impl ToString) -> Self {
        Self { is_code: true, ..Self::text(text) }
    }

    pub fn time(time: impl Into<Option<Timestamp>>, otherwise: &str) -> Self {
        Self { is_unbroken: true, ..Self::text(time.into().map_or(otherwise.into(), moment)) }
    }

    pub fn tag(text: impl ToString, tone: Tone) -> Self {
        Self::default().tagged(text, tone)
    }

    pub fn actions(actions: impl IntoIterator<Item = Action>) -> Self {
        Self { actions: actions.into_iter().collect(), ..Self::default() }
    }

    pub fn tagged(mut self, text: impl ToString, tone: Tone) -> Self {
        self.tags.push((text.to_string(), tone));
        self
    }

    pub fn to(self, path: String) -> Self {
        Self { link: Some(path), ..self }
    }

    pub fn detail(mut self, line: impl ToString) -> Self {
        self.details.extend(Some(line.to_string()).filter(|line| !line.is_empty()));
        self
    }
}

/// A button that posts to `path`.
pub struct Action {
    pub label: String,
    pub path: String,
    /// Shown first, with a second button to go ahead.
    pub warning: Option<String>,
}

impl Action {
    pub fn new(label: impl ToString, path: String) -> Self {
        Self { label: label.to_string(), path, warning: None }
    }

    pub fn warning(self, warning: impl ToString) -> Self {
        Self { warning: Some(warning.to_string()), ..self }
    }

    fn id(&self) -> String {
        format!("confirm-{}", fingerprint(&self.path))
    }
}

pub struct Table {
    pub name: &'static str,
    pub columns: &'static [&'static str],
    pub rows: Vec<Vec<Cell>>,
    pub when_empty: &'static str,
    /// The cursor of the next page.
    pub next: Option<String>,
}

pub struct Form {
    /// Without one, the form filters this page.
    pub posts_to: Option<String>,
    pub fields: Vec<Field>,
    pub button: String,
}

pub struct Field {
    pub name: &'static str,
    pub label: &'static str,
    /// The input's type, unless there are choices.
    pub kind: &'static str,
    pub value: String,
    /// Values, with their labels.
    pub choices: Vec<(&'static str, String)>,
    pub is_required: bool,
}

impl Field {
    pub fn new(name: &'static str, label: &'static str, kind: &'static str) -> Self {
        Self { name, label, kind, value: String::new(), choices: Vec::new(), is_required: false }
    }

    /// An empty value reads "Any".
    pub fn choice(name: &'static str, label: &'static str, values: &[&'static str]) -> Self {
        let choices = values.iter().map(|value| (*value, if value.is_empty() { "Any".into() } else { words(value) }));
        Self { choices: choices.collect(), ..Self::new(name, label, "select") }
    }

    pub fn required(self) -> Self {
        Self { is_required: true, ..self }
    }

    fn holds(&self, value: &str) -> bool {
        self.value == value
    }
}

/// `invite_only` as "Invite only".
pub fn words(name: impl ToString) -> String {
    let name = name.to_string().replace('_', " ");
    let mut letters = name.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

#[derive(Template)]
#[template(path = "console/screen.html")]
struct Screen<'a> {
    page: &'a Page,
    console: &'a Console,
    title: &'a str,
    lead: &'a str,
    blocks: Vec<Block>,
}

impl Console {
    pub fn show(&self, title: &str, lead: &str, mut blocks: Vec<Block>) -> Shown {
        let Some((workspace, _)) = &self.workspace else { return Ok(self.draw(StatusCode::OK, title, lead, blocks)) };
        let tabs = WORKSPACE_TABS.map(|(label, rest)| {
            let path = format!("/admin/workspaces/{}{rest}", workspace.id);
            Link { label, href: self.page.link(&path), is_current: path == self.path }
        });
        blocks.splice(..0, [Block::Links(tabs.into()), Block::Text(lead.into())]);
        Ok(self.draw(StatusCode::OK, &workspace.name, "", blocks))
    }

    pub(super) fn refuse(&self, status: StatusCode, message: &str, is_visit: bool) -> Response {
        let (title, href) = match is_visit {
            true => ("This cannot be shown", self.page.link("/admin")),
            false => ("That was not done", self.here.to_string()),
        };
        let back = Link { label: if is_visit { "To the console" } else { "Go back" }, href, is_current: false };
        self.draw(status, title, "", vec![Block::Alert(message.into()), Block::Links(vec![back])])
    }

    /// A form that filters this page, showing what it is filtered by.
    pub fn filters(&self, fields: impl IntoIterator<Item = Field>) -> Block {
        let fields = fields.into_iter().map(|field| Field { value: self.params.field(field.name).into(), ..field });
        Block::Form(Form { posts_to: None, fields: fields.collect(), button: "Search".into() })
    }

    /// This page with one parameter set anew.
    pub fn here_with(&self, name: &str, value: &str) -> String {
        let kept = self.params.pairs().filter(|(held, _)| ![name, "done", "ui_locales"].contains(held));
        self.page.link_with(&self.path, &kept.chain([(name, value)]).collect::<Vec<_>>())
    }

    fn draw(&self, status: StatusCode, title: &str, lead: &str, blocks: Vec<Block>) -> Response {
        self.page.render(status, &Screen { page: &self.page, console: self, title, lead, blocks })
    }

    fn sections(&self) -> Vec<Link> {
        let offered = SECTIONS.into_iter().filter(|(label, _)| self.is_platform_admin() || *label == "Workspaces");
        let is_current = |path: &str| self.path == path || path != "/admin" && self.path.starts_with(path);
        offered.map(|(label, path)| Link { label, href: self.page.link(path), is_current: is_current(path) }).collect()
    }
}
