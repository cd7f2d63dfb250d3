//! One user or group: making, reading, changing and deleting it.

use axum::Extension;
use axum::extract::{Path, RawQuery};
use axum::http::StatusCode;
use axum::http::header::LOCATION;
use axum::response::{IntoResponse, Response};
use chrono::SecondsFormat;
use keystead_core::clock::Timestamp;
use keystead_core::random;
use keystead_core::scim::{self, BadRequest, Entry, ResourceType};
use keystead_store::scim::Selection;
use keystead_store::{self as store, Conn, Tx};
use serde_json::{Value, json};

use super::directory::{Directory, Sent};
use super::listing::Search;
use super::wire::{Scim, ScimError};
use super::{BASE, groups, users};

#[derive(Clone, Copy)]
pub enum Kind {
    User,
    Group,
}

impl Kind {
    pub const ALL: [Self; 2] = [Self::User, Self::Group];

    pub fn resource_type(self) -> &'static ResourceType {
        match self {
            Self::User => &scim::USER,
            Self::Group => &scim::GROUP,
        }
    }

    pub fn endpoint(self) -> String {
        format!("/{}s", self.resource_type().name)
    }
}

impl Directory {
    pub async fn select(&self, conn: &mut Conn, kind: Kind, selection: Selection<'_>) -> store::Result<Vec<Entry>> {
        match kind {
            Kind::User => store::scim::users::select(conn, &self.workspace_id, selection).await,
            Kind::Group => store::scim::groups::select(conn, &self.workspace_id, selection).await,
        }
    }

    async fn find(&self, conn: &mut Conn, kind: Kind, id: &str) -> Result<Entry, ScimError> {
        let selection = Selection { id: Some(id), limit: 1, ..Selection::default() };
        self.select(conn, kind, selection).await?.pop().ok_or_else(ScimError::not_found)
    }

    /// It sees every workspace, since whether an account is this one's alone depends on the others.
    async fn begin_change(&self) -> store::Result<Tx> {
        let mut tx = self.service.store.begin().await?;
        store::scim::lock(&mut tx, &self.workspace_id).await?;
        Ok(tx)
    }

    fn location(&self, kind: Kind, id: &str) -> String {
        self.service.issuer.url(&format!("{BASE}{}/{id}", kind.endpoint()))
    }

    pub fn render(&self, kind: Kind, entry: Entry) -> Value {
        let (resource, mut shown) = (kind.resource_type(), entry.attributes);
        for member in shown.get_mut("members").and_then(Value::as_array_mut).into_iter().flatten() {
            member["$ref"] = self.location(Kind::User, member["value"].as_str().unwrap_or_default()).into();
        }
        let time = |at: Timestamp| at.to_rfc3339_opts(SecondsFormat::Millis, true);
        shown["schemas"] =
            [resource.schema].into_iter().chain(resource.extensions().filter(|urn| !shown[urn].is_null())).collect();
        shown["meta"] = json!({
            "resourceType": resource.name,
            "created": time(entry.created_at),
            "lastModified": time(entry.updated_at),
            "location": self.location(kind, &entry.id),
        });
        shown["id"] = entry.id.into();
        shown
    }

    async fn answer(&self, kind: Kind, id: &str, search: Search) -> Result<Scim, ScimError> {
        let entry = self.find(&mut *self.service.store.begin_in(&self.workspace_id).await?, kind, id).await?;
        Ok(Scim(search.project(kind, self.render(kind, entry))))
    }

    async fn change(
        &self,
        kind: Kind,
        id: &str,
        edit: impl FnOnce(Value) -> Result<Value, BadRequest>,
    ) -> Result<(), ScimError> {
        let mut tx = self.begin_change().await?;
        let before = self.find(&mut tx, kind, id).await?;
        let entry = Entry { attributes: edit(before.attributes.clone())?, updated_at: self.cause.at, ..before.clone() };
        let remark = match kind {
            Kind::User => users::update(self, &mut tx, &entry).await?,
            Kind::Group => groups::put(self, &mut tx, Some(&before), &entry).await.map(Ok)?,
        };
        tx.commit().await?;
        remark
    }
}

pub async fn create(
    Extension(kind): Extension<Kind>,
    RawQuery(query): RawQuery,
    Sent(directory, body): Sent,
) -> Result<Response, ScimError> {
    let (search, now) = (Search::from_query(query)?, directory.cause.at);
    let entry =
        Entry { id: random::token(), attributes: kind.resource_type().read(&body)?, created_at: now, updated_at: now };
    let (id, mut tx) = (entry.id.clone(), directory.begin_change().await?);
    match kind {
        Kind::User => users::create(&directory, &mut tx, entry).await?,
        Kind::Group => groups::put(&directory, &mut tx, None, &entry).await?,
    }
    tx.commit().await?;
    let location = [(LOCATION, directory.location(kind, &id))];
    Ok((StatusCode::CREATED, location, directory.answer(kind, &id, search).await?).into_response())
}

pub async fn show(
    directory: Directory,
    Extension(kind): Extension<Kind>,
    Path(id): Path<String>,
    RawQuery(query): RawQuery,
) -> Result<Scim, ScimError> {
    directory.answer(kind, &id, Search::from_query(query)?).await
}

pub async fn replace(
    Extension(kind): Extension<Kind>,
    Path(id): Path<String>,
    RawQuery(query): RawQuery,
    Sent(directory, body): Sent,
) -> Result<Scim, ScimError> {
    let search = Search::from_query(query)?;
    directory.change(kind, &id, |_| kind.resource_type().read(&body)).await?;
    directory.answer(kind, &id, search).await
}

pub async fn patch(
    Extension(kind): Extension<Kind>,
    Path(id): Path<String>,
    RawQuery(query): RawQuery,
    Sent(directory, body): Sent,
) -> Result<Scim, ScimError> {
    let search = Search::from_query(query)?;
    directory.change(kind, &id, |attributes| scim::patch(kind.resource_type(), attributes, &body)).await?;
    directory.answer(kind, &id, search).await
}

pub async fn delete(
    directory: Directory,
    Extension(kind): Extension<Kind>,
    Path(id): Path<String>,
) -> Result<StatusCode, ScimError> {
    let mut tx = directory.begin_change().await?;
    let entry = directory.find(&mut tx, kind, &id).await?;
    let remark = match kind {
        Kind::User => users::delete(&directory, &mut tx, entry).await?,
        Kind::Group => groups::delete(&directory, &mut tx, &id).await.map(Ok)?,
    };
    tx.commit().await?;
    remark.map(|()| StatusCode::NO_CONTENT)
}
