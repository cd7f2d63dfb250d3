//! The names in Keystead's own descriptions of itself: OpenAPI, discovery, the CRDs, and the schemas in the checkout.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use serde_json::Value;

use super::Interface;
use super::schema::{entries, names};
use crate::pod::{items, text};
use crate::{Installation, http, keystead, run};

pub async fn read_served(interface: &mut Interface) -> Result<()> {
    let installation = Installation::new().await?;
    let idp = installation.serve().await?;
    let get = async |path: &str| -> Result<Value> {
        Ok(http()?.get(format!("{}{path}", idp.url)).send().await?.error_for_status()?.json().await?)
    };
    read_api(interface, &get("/api/v1/openapi.json").await?)?;
    for name in ["openid-configuration", "oauth-authorization-server"] {
        let subject = format!("discovery {name}");
        for (field, value) in entries(&get(&format!("/.well-known/{name}")).await?) {
            let values = items(value).chain([value]).filter_map(Value::as_str);
            interface.add(&subject, [field]);
            interface.add(&subject, values.map(|value| format!("{field}={}", value.replace(&idp.url, "ISSUER"))));
        }
    }
    Ok(())
}

fn read_api(interface: &mut Interface, document: &Value) -> Result<()> {
    let fields = |body: &Value| -> Vec<String> {
        entries(&body["content"]).flat_map(|(_, media)| names(document, &media["schema"], "")).collect()
    };
    for (path, operations) in entries(&document["paths"]) {
        for (method, operation) in entries(operations) {
            let subject = format!("api {path} {}", method.to_uppercase());
            interface.add(&subject, [text(&operation["operationId"]).context(subject.clone())?]);
            for parameter in items(&operation["parameters"]) {
                let name = format!("{}.{}", text(&parameter["in"])?, text(&parameter["name"])?);
                interface.add(&subject, names(document, &parameter["schema"], &name));
                interface.add(&subject, [name]);
            }
            interface.add(&format!("{subject} request"), fields(&operation["requestBody"]));
            for (status, response) in entries(&operation["responses"]) {
                let shared =
                    response["$ref"].as_str().and_then(|place| document.pointer(place.trim_start_matches('#')));
                let is_success = status.starts_with(['2', '3']);
                // Every operation has the same form of error.
                let owner = if is_success { format!("{subject} {status}") } else { "api errors".into() };
                interface.add(&owner, fields(shared.unwrap_or(response)));
                interface.add(&subject, is_success.then_some(status));
            }
        }
    }
    Ok(())
}

pub async fn read_resources(interface: &mut Interface) -> Result<()> {
    let mut command = keystead()?;
    command.arg("crds");
    for definition in run(command).await?.split("\n---\n") {
        let definition: Value = serde_yaml::from_str(definition)?;
        let spec = &definition["spec"];
        for version in items(&spec["versions"]).filter(|version| version["served"] == true) {
            let subject = format!(
                "resource {}/{} {}",
                text(&spec["group"])?,
                text(&version["name"])?,
                text(&spec["names"]["kind"])?
            );
            for (form, value) in entries(&spec["names"]) {
                let values = items(value).chain([value]).filter_map(Value::as_str);
                interface.add(&format!("{subject} names"), values.map(|value| format!("{form}={value}")));
            }
            interface.add(&subject, names(&definition, &version["schema"]["openAPIV3Schema"], ""));
        }
    }
    Ok(())
}

pub fn read_files(interface: &mut Interface, source: &Path) -> Result<()> {
    let read = |path: &str| -> Result<Value> {
        let path = source.join(path);
        Ok(serde_json::from_slice(&fs::read(&path).with_context(|| format!("cannot read {}", path.display()))?)?)
    };
    let chart = read("charts/keystead/values.schema.json")?;
    for (value, schema) in entries(&chart["properties"]) {
        interface.add("chart", [value]);
        interface.add(&format!("chart {value}"), names(&chart, schema, ""));
    }
    for (event, schema) in entries(&read("docs/event-schemas.json")?) {
        interface.add(&format!("event {event}"), ["data"]);
        interface.add(&format!("event {event}"), names(schema, schema, "data"));
    }
    Ok(())
}
