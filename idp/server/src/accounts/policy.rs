//! The choices that configuration may fix or leave open: registration, second factors and branding.

use std::fmt;
use std::str::FromStr;

use keystead_core::accounts::{RegistrationMode, RegistrationRules};
use keystead_core::mfa::MfaPolicy;
use url::Url;

use crate::App;
use crate::admin::settings::SettingName;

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

impl App {
    /// The one place where these are read.
    pub(crate) fn policy(&self) -> Policy {
        let fixed = &self.settings.accounts;
        Policy {
            registration: fixed
                .registration_mode
                .or_else(|| SettingName::RegistrationMode.chosen(self))
                .unwrap_or(fixed.default_registration_mode),
            mfa: self.settings.mfa.mfa_policy.or_else(|| SettingName::MfaPolicy.chosen(self)).unwrap_or_default(),
            brand: Brand {
                name: fixed
                    .brand_name
                    .clone()
                    .or_else(|| SettingName::BrandName.chosen(self))
                    .unwrap_or_else(|| "Keystead".into()),
                colour: fixed.brand_color.or_else(|| SettingName::BrandColor.chosen(self)).unwrap_or(OWN_COLOUR),
                logo: fixed.brand_logo_url.clone().or_else(|| SettingName::BrandLogoUrl.chosen(self)),
            },
        }
    }

    pub(crate) fn registration_rules(&self) -> RegistrationRules<'_> {
        let settings = &self.settings.accounts;
        RegistrationRules {
            mode: self.policy().registration,
            allowed_domains: &settings.registration_domains,
            internal_domains: &settings.internal_domains,
            internal_role: settings.internal_role,
        }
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
