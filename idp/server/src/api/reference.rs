//! The OpenAPI document as a page, which needs no script and nothing from elsewhere.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use askama::Template;
use axum::http::StatusCode;
use axum::response::Response;
use serde_json::Value;

use super::document::{DOCUMENT, members, text};
use crate::web::html::Page;

struct Reference {
    description: &'static str,
    sections: BTreeMap<&'static str, Vec<Entry>>,
    schemas: Vec<Entry>,
}

/// An operation or a schema.
struct Entry {
    anchor: String,
    method: String,
    name: &'static str,
    summary: String,
    parts: Vec<Part>,
}

struct Part {
    name: &'static str,
    place: String,
    /// Pieces of text, and whether each is a schema's name.
    kind: Vec<(String, bool)>,
    meaning: &'static str,
}

static REFERENCE: LazyLock<Reference> = LazyLock::new(|| {
    let mut sections: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (path, item) in members(&DOCUMENT["paths"]) {
        for (method, operation) in members(item) {
            sections.entry(text(&operation["tags"][0])).or_default().push(Entry {
                anchor: text(&operation["operationId"]).into(),
                method: method.to_uppercase(),
                name: path,
                summary: format!("{} {}", text(&operation["summary"]), text(&operation["description"])),
                parts: inputs_and_replies(operation),
            });
        }
    }
    let schemas = members(&DOCUMENT["components"]["schemas"]).map(|(name, schema)| Entry {
        anchor: format!("schema-{name}"),
        method: String::new(),
        name,
        summary: text(&schema["description"]).into(),
        parts: fields(schema),
    });
    Reference { description: text(&DOCUMENT["info"]["description"]), sections, schemas: schemas.collect() }
});

fn items(array: &Value) -> impl Iterator<Item = &Value> {
    array.as_array().into_iter().flatten()
}

fn part(name: &'static str, place: impl ToString, schema: &Value, described: &'static Value) -> Part {
    Part { name, place: place.to_string(), kind: kind(schema), meaning: text(&described["description"]) }
}

fn inputs_and_replies(operation: &'static Value) -> Vec<Part> {
    let content = |of: &'static Value| members(&of["content"]).next().map_or(&of["content"], |(_, it)| &it["schema"]);
    let parameters = items(&operation["parameters"])
        .map(|it| part(text(&it["name"]), format!("in the {}", text(&it["in"])), &it["schema"], it));
    let body = operation.get("requestBody").map(|body| part("body", "JSON", content(body), body));
    let replies = members(&operation["responses"]).map(|(status, it)| part(status, "reply", content(it), it));
    parameters.chain(body).chain(replies).collect()
}

fn fields(schema: &'static Value) -> Vec<Part> {
    if schema["allOf"].is_array() {
        return items(&schema["allOf"]).flat_map(fields).collect();
    }
    if !schema["properties"].is_object() {
        return vec![part(if schema["$ref"].is_null() { "value" } else { "all of" }, "", schema, &schema["$ref"])];
    }
    let need = |name| if items(&schema["required"]).any(|required| required == name) { "" } else { "optional" };
    members(&schema["properties"]).map(|(name, field)| part(name, need(name), field, field)).collect()
}

fn kind(schema: &Value) -> Vec<(String, bool)> {
    let plain = |text: &str| vec![(text.to_owned(), false)];
    let joined = |kinds: Vec<Vec<_>>, by: &str| kinds.join(&(by.to_owned(), false));
    if let Some((_, name)) = text(&schema["$ref"]).rsplit_once('/') {
        return vec![(name.into(), true)];
    }
    match schema {
        _ if schema["oneOf"].is_array() => joined(items(&schema["oneOf"]).map(kind).collect(), " | "),
        _ if schema["allOf"].is_array() => joined(items(&schema["allOf"]).map(kind).collect(), " & "),
        _ if schema["enum"].is_array() => {
            joined(items(&schema["enum"]).map(|it| plain(&it.to_string())).collect(), " | ")
        }
        _ if schema["items"].is_object() => [plain("["), kind(&schema["items"]), plain("]")].concat(),
        _ if schema["properties"].is_object() => {
            let fields = members(&schema["properties"]).map(|(name, it)| [plain(name), plain(": "), kind(it)].concat());
            [plain("{"), joined(fields.collect(), ", "), plain("}")].concat()
        }
        _ if schema["type"].is_array() => joined(items(&schema["type"]).map(|it| plain(text(it))).collect(), " | "),
        _ if schema["format"] == "date-time" => plain("date-time"),
        _ => plain(text(&schema["type"])),
    }
}

#[derive(Template)]
#[template(path = "api_reference.html")]
struct ReferencePage<'a> {
    page: &'a Page,
    reference: &'a Reference,
}

pub async fn show(page: Page) -> Response {
    page.render(StatusCode::OK, &ReferencePage { page: &page, reference: &REFERENCE })
}
