//! The settings that admins may change at run time, unless configuration fixes them.

use std::fmt::Display;

use keystead_core::accounts::{RegistrationMode, one_line};
use keystead_core::events::Cause;
use keystead_core::mfa::MfaPolicy;
use keystead_store as store;
use serde::Serialize;
use strum::{IntoEnumIterator, VariantNames};
use tracing::instrument;
use utoipa::ToSchema;

use super::AdminError;
use crate::base::Base;
use crate::base::policy::{Colour, SettingName};
use crate::base::settings::secure_url;

const LONGEST_VALUE: usize = 2000;

#[derive(Clone, Copy, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum SettingSource {
    Default,
    Admin,
    Configuration,
}

#[derive(Serialize, ToSchema)]
pub struct Setting {
    pub name: SettingName,
    /// The value in force.
    pub value: Option<String>,
    pub source: SettingSource,
    /// The variable that fixes it.
    pub variable: String,
}

impl SettingName {
    /// Empty where any text will do.
    pub fn choices(self) -> &'static [&'static str] {
        match self {
            Self::RegistrationMode => RegistrationMode::VARIANTS,
            Self::MfaPolicy => MfaPolicy::VARIANTS,
            Self::BrandName | Self::BrandColor | Self::BrandLogoUrl => &[],
        }
    }

    fn describe(self, base: &Base) -> Setting {
        let (fixed, policy) = (&base.fixed_policy, base.policy());
        let text = |value: &dyn Display| Some(value.to_string());
        let (is_fixed, value) = match self {
            Self::RegistrationMode => (fixed.registration.is_some(), text(&policy.registration)),
            Self::MfaPolicy => (fixed.mfa.is_some(), text(&policy.mfa)),
            Self::BrandName => (fixed.brand_name.is_some(), text(&policy.brand.name)),
            Self::BrandColor => (fixed.brand_colour.is_some(), text(&policy.brand.colour)),
            Self::BrandLogoUrl => (fixed.brand_logo.is_some(), policy.brand.logo.map(String::from)),
        };
        let source = match base.chosen::<String>(self) {
            _ if is_fixed => SettingSource::Configuration,
            Some(_) => SettingSource::Admin,
            None => SettingSource::Default,
        };
        Setting { name: self, value, source, variable: format!("KEYSTEAD_{}", <&str>::from(self).to_uppercase()) }
    }

    /// The value as it is stored.
    fn check(self, value: &str) -> Result<String, String> {
        match self {
            Self::RegistrationMode | Self::MfaPolicy if self.choices().contains(&value) => Ok(value.into()),
            Self::RegistrationMode | Self::MfaPolicy => Err(format!("write one of {}", self.choices().join(", "))),
            Self::BrandName => one_line(value).ok().flatten().ok_or("write 1 to 200 characters, on one line".into()),
            Self::BrandColor => Ok(value.parse::<Colour>()?.to_string()),
            Self::BrandLogoUrl => {
                let url = secure_url(value)?;
                // The host goes into the pages' content security policy, where other marks have a meaning.
                let is_plain = |host: &str| host.chars().all(|c| c.is_ascii_alphanumeric() || ".-".contains(c));
                let fits = url.host_str().is_some_and(is_plain) && url.as_str().len() <= LONGEST_VALUE;
                fits.then(|| url.into())
                    .ok_or("write an https URL with a plain host, of at most 2000 characters".into())
            }
        }
    }
}

pub fn all(base: &Base) -> Vec<Setting> {
    SettingName::iter().map(|name| name.describe(base)).collect()
}

/// Without a value, the setting goes back to its default.
#[instrument(name = "settings.set", level = "trace", skip_all)]
pub async fn set(base: &Base, cause: &Cause, name: SettingName, value: Option<&str>) -> Result<Setting, AdminError> {
    let Setting { source, variable, .. } = name.describe(base);
    if source == SettingSource::Configuration {
        return Err(AdminError::FixedByConfiguration(variable));
    }
    let value = value.map(|value| name.check(value)).transpose();
    let value = value.map_err(AdminError::InvalidValue)?;
    let mut tx = base.store.begin().await?;
    store::admin::settings::set(&mut tx, cause, name.into(), value).await?;
    tx.commit().await?;
    base.catalog.reload_settings(&mut *base.store.conn().await?).await?;
    Ok(name.describe(base))
}
