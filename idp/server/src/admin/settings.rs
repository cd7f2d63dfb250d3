//! The settings that admins may change at run time, unless configuration fixes them.

use std::fmt::Display;
use std::str::FromStr;

use keystead_core::accounts::{RegistrationMode, one_line};
use keystead_core::events::Cause;
use keystead_core::mfa::MfaPolicy;
use keystead_store as store;
use serde::{Deserialize, Serialize};
use strum::{IntoEnumIterator, VariantNames};
use utoipa::ToSchema;

use super::AdminError;
use crate::App;
use crate::accounts::Colour;
use crate::settings::secure_url;

const LONGEST_VALUE: usize = 2000;

#[derive(Clone, Copy, Serialize, Deserialize, ToSchema, strum::EnumIter, strum::IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum SettingName {
    RegistrationMode,
    MfaPolicy,
    BrandName,
    BrandColor,
    BrandLogoUrl,
}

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
    /// What an admin chose. A value that this release cannot read counts as none.
    pub fn chosen<T: FromStr>(self, app: &App) -> Option<T> {
        app.catalog.settings().get(<&str>::from(self))?.parse().ok()
    }

    /// Empty where any text will do.
    pub fn choices(self) -> &'static [&'static str] {
        match self {
            Self::RegistrationMode => RegistrationMode::VARIANTS,
            Self::MfaPolicy => MfaPolicy::VARIANTS,
            Self::BrandName | Self::BrandColor | Self::BrandLogoUrl => &[],
        }
    }

    fn describe(self, app: &App) -> Setting {
        let (fixed, policy) = (&app.settings.accounts, app.policy());
        let text = |value: &dyn Display| Some(value.to_string());
        let (is_fixed, value) = match self {
            Self::RegistrationMode => (fixed.registration_mode.is_some(), text(&policy.registration)),
            Self::MfaPolicy => (app.settings.mfa.mfa_policy.is_some(), text(&policy.mfa)),
            Self::BrandName => (fixed.brand_name.is_some(), text(&policy.brand.name)),
            Self::BrandColor => (fixed.brand_color.is_some(), text(&policy.brand.colour)),
            Self::BrandLogoUrl => (fixed.brand_logo_url.is_some(), policy.brand.logo.map(String::from)),
        };
        let source = match self.chosen::<String>(app) {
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

pub fn all(app: &App) -> Vec<Setting> {
    SettingName::iter().map(|name| name.describe(app)).collect()
}

/// Without a value, the setting goes back to its default.
pub async fn set(app: &App, cause: &Cause, name: SettingName, value: Option<&str>) -> Result<Setting, AdminError> {
    let Setting { source, variable, .. } = name.describe(app);
    if source == SettingSource::Configuration {
        return Err(AdminError::FixedByConfiguration(variable));
    }
    let value = value.map(|value| name.check(value)).transpose();
    let value = value.map_err(AdminError::InvalidValue)?;
    let mut tx = app.store.begin().await?;
    store::admin::settings::set(&mut tx, cause, name.into(), value).await?;
    tx.commit().await?;
    app.catalog.reload_settings(&mut *app.store.conn().await?).await?;
    Ok(name.describe(app))
}
