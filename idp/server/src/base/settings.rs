//! Reading settings' values.

use std::path::Path;

use anyhow::{Context, bail};
use chrono::TimeDelta;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use ipnet::IpNet;
use secrecy::{ExposeSecret, SecretString};
use url::Url;

const LONGEST_DURATION: TimeDelta = TimeDelta::days(3650);

pub(crate) fn duration(text: &str) -> Result<TimeDelta, &'static str> {
    let parsed = humantime::parse_duration(text).ok().and_then(|duration| TimeDelta::from_std(duration).ok());
    parsed
        .filter(|duration| (TimeDelta::seconds(1)..=LONGEST_DURATION).contains(duration))
        .ok_or("write a duration from one second to ten years, like 90d or 1h30m")
}

pub(crate) fn network(text: &str) -> Result<IpNet, &'static str> {
    let single = || text.trim().parse::<std::net::IpAddr>().map(IpNet::from);
    text.trim().parse().or_else(|_| single()).map_err(|_| "write an address or a network, like 10.0.0.0/8")
}

pub(crate) fn secure_url(text: &str) -> Result<Url, &'static str> {
    Url::parse(text.trim()).ok().filter(keystead_core::issuer::is_secure).ok_or("write an https URL")
}

/// `base` with more path segments.
pub(crate) fn under(base: &Url, segments: &[&str]) -> String {
    let mut url = base.clone();
    if let Ok(mut path) = url.path_segments_mut() {
        path.pop_if_empty().extend(segments);
    }
    url.into()
}

/// Reads one of an enum's names, and lists them all in the help.
pub(crate) fn one_of<T>() -> impl TypedValueParser<Value = T>
where
    T: strum::VariantNames + std::str::FromStr<Err = strum::ParseError> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(T::VARIANTS).try_map(|name| name.parse())
}

/// The setting `name`, or the content of the file in `<name>_FILE`. An empty one counts as unset.
pub fn secret(name: &str, value: &Option<SecretString>, file: Option<&Path>) -> anyhow::Result<Option<SecretString>> {
    let text = match (value.as_ref().filter(|value| !value.expose_secret().is_empty()), file) {
        (Some(_), Some(_)) => bail!("{name} and {name}_FILE are both set; keep one"),
        (Some(value), None) => value.expose_secret().to_owned(),
        (None, Some(path)) => {
            std::fs::read_to_string(path).with_context(|| format!("{name}_FILE: {} cannot be read", path.display()))?
        }
        (None, None) => String::new(),
    };
    Ok(Some(text.trim()).filter(|text| !text.is_empty()).map(SecretString::from))
}
