//! Reading a request's body, within a size and a time.

use std::time::Duration;

use axum::body::{Body, Bytes, HttpBody};
use axum::http::StatusCode;
use axum::http::request::Parts;
use futures::TryStreamExt;
use keystead_core::text::{self, Unreadable};
use keystead_core::tokens::JWT_TOO_LONG;
use serde_json::Value;

use super::header;

/// For every route that states no other limit.
pub const LARGEST: usize = 64 * 1024;

/// How long the client may take to send the body. It comes with every request that has one.
#[derive(Clone, Copy)]
pub struct BodyTimeout(pub Duration);

#[derive(Debug, thiserror::Error)]
pub enum BadBody {
    #[error("the body is larger than {}", size(*.0))]
    TooLarge(usize),
    #[error("the body took longer than {}", humantime::format_duration(*.0))]
    TooSlow(Duration),
    #[error("the body is incomplete")]
    Incomplete,
    #[error("send the body as {0}")]
    MediaType(&'static str),
    #[error("the body is not JSON, or is nested 128 levels deep: {0}")]
    NotJson(#[from] serde_json::Error),
    #[error("there are more than {0} parameters")]
    TooMany(usize),
    #[error("{0} is refused: {JWT_TOO_LONG}")]
    LongToken(&'static str),
    #[error(transparent)]
    Text(#[from] Unreadable),
}

impl BadBody {
    pub fn status(&self) -> StatusCode {
        match self {
            Self::TooLarge(_) => StatusCode::PAYLOAD_TOO_LARGE,
            Self::TooSlow(_) => StatusCode::REQUEST_TIMEOUT,
            Self::MediaType(_) => StatusCode::UNSUPPORTED_MEDIA_TYPE,
            Self::Incomplete | Self::NotJson(_) | Self::TooMany(_) | Self::LongToken(_) | Self::Text(_) => {
                StatusCode::BAD_REQUEST
            }
        }
    }
}

fn size(bytes: usize) -> String {
    if bytes < 1 << 20 { format!("{} KiB", bytes >> 10) } else { format!("{} MiB", bytes >> 20) }
}

/// A body that announces more than `limit` bytes is refused unread.
pub async fn read(parts: &Parts, body: Body, limit: usize) -> Result<Bytes, BadBody> {
    if body.size_hint().lower() > limit as u64 {
        return Err(BadBody::TooLarge(limit));
    }
    let whole = async {
        let (mut chunks, mut whole) = (body.into_data_stream(), Vec::new());
        while let Some(chunk) = chunks.try_next().await.map_err(|_| BadBody::Incomplete)? {
            if whole.len() + chunk.len() > limit {
                return Err(BadBody::TooLarge(limit));
            }
            whole.extend_from_slice(&chunk);
        }
        Ok(whole.into())
    };
    match parts.extensions.get() {
        Some(&BodyTimeout(time)) => tokio::time::timeout(time, whole).await.map_err(|_| BadBody::TooSlow(time))?,
        None => whole.await,
    }
}

pub async fn read_json(parts: &Parts, body: Body, limit: usize) -> Result<Value, BadBody> {
    let body = read(parts, body, limit).await?;
    let value = serde_json::from_slice(body.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&body))?;
    text::check_json(&value)?;
    Ok(value)
}

/// Whether the `Content-Type`, without its parameters, is this one.
pub fn has_type(parts: &Parts, media_type: &str) -> bool {
    given_type(parts).eq_ignore_ascii_case(media_type)
}

/// `application/json`, or a type such as `application/merge-patch+json`.
pub fn is_json(parts: &Parts) -> bool {
    let given = given_type(parts).to_ascii_lowercase();
    given.strip_prefix("application/").is_some_and(|subtype| subtype == "json" || subtype.ends_with("+json"))
}

fn given_type(parts: &Parts) -> &str {
    header(&parts.headers, "content-type").and_then(|value| value.split(';').next()).unwrap_or_default().trim()
}
