//! The settings that may change at run time.

use super::screen::{Action, Block, Cell, Field, Form, Tone, words};
use super::{Console, Shown};
use crate::admin::settings::{self, Setting, SettingSource};
use crate::base::policy::SettingName;
use crate::web::json::extract::Path;

pub async fn show(console: Console) -> Shown {
    let blocks = settings::all(console.identity()).into_iter().flat_map(section).collect();
    console.show("Settings", "A change reaches every replica at once. Configuration overrides it.", blocks)
}

fn section(setting: Setting) -> Vec<Block> {
    let (heading, label, kind) = match setting.name {
        SettingName::RegistrationMode => (Some("Registration"), "Registration mode", "select"),
        SettingName::MfaPolicy => (Some("Second factors"), "MFA policy", "select"),
        SettingName::BrandName => (Some("Branding"), "Name", "text"),
        SettingName::BrandColor => (None, "Colour", "color"),
        SettingName::BrandLogoUrl => (None, "Logo URL", "url"),
    };
    let (name, choices, value) =
        (<&str>::from(setting.name), setting.name.choices(), setting.value.unwrap_or_default());
    let mut blocks = Vec::from_iter(heading.map(|heading| Block::Heading(heading.into())));
    if setting.source == SettingSource::Configuration {
        let value = Cell::text(if choices.is_empty() { value } else { words(value) });
        blocks.push(Block::Facts(vec![(label, value.tagged(format!("Fixed by {}", setting.variable), Tone::Plain))]));
        return blocks;
    }
    let (path, field) =
        (format!("/admin/settings/{name}"), Field { kind, value, ..Field::choice(name, label, choices) });
    blocks.push(Block::Form(Form {
        posts_to: Some(path.clone()),
        fields: vec![field.required()],
        button: "Save".into(),
    }));
    if setting.source == SettingSource::Admin {
        blocks.push(Block::Actions(vec![Action::new(format!("{label}: back to the default"), path)]));
    }
    blocks
}

/// A form without the field resets it.
pub async fn save(console: Console, Path(name): Path<SettingName>) -> Shown {
    settings::set(console.identity(), &console.cause(), name, console.params.get(name.into())).await?;
    console.done()
}
