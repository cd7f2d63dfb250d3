//! The choices that configuration may fix or leave open: registration, second factors and branding.

use std::fmt::{self};
use std::str::FromStr;

use keystead_core::accounts::RegistrationMode;
use keystead_core::mfa::MfaPolicy;
use serde::{Deserialize, Serialize};
use url::Url;
use utoipa::ToSchema;

use super::Base;

const OWN_COLOUR: Colour = Colour(0x0f766e);

pub struct Policy {
    pub registration: RegistrationMode,
    pub mfa: MfaPolicy,
    pub brand: Brand,
}

pub struct Brand {
    pub name: String,
    pub colour: Colour,
    pub logo: Option<Url>,
}

impl Brand {
    pub fn has_own_colour(&self) -> bool {
        self.colour != OWN_COLOUR
    }
}

/// What configuration has fixed. An admin may choose the rest.
pub struct FixedPolicy {
    pub registration: Option<RegistrationMode>,
    /// Until configuration or an admin chooses.
    pub default_registration: RegistrationMode,
    pub mfa: Option<MfaPolicy>,
    pub brand_name: Option<String>,
    pub brand_colour: Option<Colour>,
    pub brand_logo: Option<Url>,
}

impl Base {
    /// The one place where these are read.
    pub(crate) fn policy(&self) -> Policy {
        let fixed = &self.fixed_policy;
        let registration = fixed.registration.or_else(|| self.chosen(SettingName::RegistrationMode));
        let brand_name = fixed.brand_name.clone().or_else(|| self.chosen(SettingName::BrandName));
        Policy {
            registration: registration.unwrap_or(fixed.default_registration),
            mfa: self.mfa_policy(),
            brand: Brand {
                name: brand_name.unwrap_or_else(|| "Keystead".into()),
                colour: fixed.brand_colour.or_else(|| self.chosen(SettingName::BrandColor)).unwrap_or(OWN_COLOUR),
                logo: fixed.brand_logo.clone().or_else(|| self.chosen(SettingName::BrandLogoUrl)),
            },
        }
    }

    /// Apart from the rest, since every token asks for it.
    pub(crate) fn mfa_policy(&self) -> MfaPolicy {
        self.fixed_policy.mfa.or_else(|| self.chosen(SettingName::MfaPolicy)).unwrap_or_default()
    }

    /// What an admin chose. A value that this release cannot read counts as none.
    pub(crate) fn chosen<T: FromStr>(&self, name: SettingName) -> Option<T> {
        self.catalog.settings().get(<&str>::from(name))?.parse().ok()
    }
}

/// Red, green and blue, written `#rrggbb`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour(u32);

impl Colour {
    /// Black or white, whichever contrasts more by WCAG's measure. That is never less than 4.5 to 1.
    pub fn text_on_it(self) -> Self {
        let [_, red, green, blue] = self.0.to_be_bytes().map(|byte| match f64::from(byte) / 255.0 {
            dark @ ..=0.04045 => dark / 12.92,
            light => ((light + 0.055) / 1.055).powf(2.4),
        });
        Self(if 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.179 { 0 } else { 0xffffff })
    }
}

impl FromStr for Colour {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let digits =
            text.strip_prefix('#').filter(|rest| rest.len() == 6 && rest.chars().all(|c| c.is_ascii_hexdigit()));
        digits.and_then(|digits| u32::from_str_radix(digits, 16).ok()).map(Self).ok_or("write a colour like #0f766e")
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:06x}", self.0)
    }
}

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
