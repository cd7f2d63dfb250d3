//! The attributes of users and groups (RFC 7643 §4), and holding a client's JSON to them.

use serde_json::{Value, json};

use super::{BadRequest, Mistake, Object, items};

const ENTERPRISE: &str = "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User";
const LONGEST_TEXT: usize = 1024;
/// Of any attribute but `members`.
const MOST_VALUES: usize = 100;

pub struct ResourceType {
    pub name: &'static str,
    pub schema: &'static str,
    /// The attribute that is required, and unique in the workspace.
    pub key: &'static str,
    /// An extension counts as a complex attribute named by its URN.
    pub(super) attributes: &'static [Attribute],
}

pub(super) struct Attribute {
    pub name: &'static str,
    pub kind: Kind,
    pub is_multi: bool,
}

pub(super) enum Kind {
    Text,
    Flag,
    UserUrl,
    Complex(&'static [Attribute]),
}

const fn one(name: &'static str, kind: Kind) -> Attribute {
    Attribute { name, kind, is_multi: false }
}

const fn text(name: &'static str) -> Attribute {
    one(name, Kind::Text)
}

const fn many(name: &'static str, parts: &'static [Attribute]) -> Attribute {
    Attribute { name, kind: Kind::Complex(parts), is_multi: true }
}

const LABELLED: &[Attribute] = &[text("value"), text("display"), text("type"), one("primary", Kind::Flag)];
const NAME: &[Attribute] = &[
    text("formatted"),
    text("familyName"),
    text("givenName"),
    text("middleName"),
    text("honorificPrefix"),
    text("honorificSuffix"),
];
const ADDRESS: &[Attribute] = &[
    text("formatted"),
    text("streetAddress"),
    text("locality"),
    text("region"),
    text("postalCode"),
    text("country"),
    text("type"),
    one("primary", Kind::Flag),
];
const EMPLOYMENT: &[Attribute] = &[
    text("employeeNumber"),
    text("costCenter"),
    text("organization"),
    text("division"),
    text("department"),
    one("manager", Kind::Complex(&[text("value")])),
];

/// It has no `password`, so the placeholder that Okta sends is dropped like anything unknown.
pub static USER: ResourceType = ResourceType {
    name: "User",
    schema: "urn:ietf:params:scim:schemas:core:2.0:User",
    key: "userName",
    attributes: &[
        text("externalId"),
        text("userName"),
        one("name", Kind::Complex(NAME)),
        text("displayName"),
        text("nickName"),
        text("title"),
        text("userType"),
        text("preferredLanguage"),
        text("locale"),
        text("timezone"),
        one("active", Kind::Flag),
        many("emails", LABELLED),
        many("phoneNumbers", LABELLED),
        many("addresses", ADDRESS),
        many("entitlements", LABELLED),
        many("roles", LABELLED),
        one(ENTERPRISE, Kind::Complex(EMPLOYMENT)),
    ],
};

pub static GROUP: ResourceType = ResourceType {
    name: "Group",
    schema: "urn:ietf:params:scim:schemas:core:2.0:Group",
    key: "displayName",
    attributes: &[
        text("externalId"),
        text("displayName"),
        many("members", &[text("value"), one("$ref", Kind::UserUrl)]),
    ],
};

pub(super) fn find<'a>(attributes: &'a [Attribute], name: &str) -> Option<&'a Attribute> {
    attributes.iter().find(|attribute| attribute.name.eq_ignore_ascii_case(name))
}

impl ResourceType {
    /// What is kept of a resource that a client sent.
    pub fn read(&self, given: &Value) -> Result<Value, BadRequest> {
        let given = given.as_object().ok_or_else(|| Mistake::InvalidSyntax.because("send a JSON object"))?;
        let kept = Value::Object(read_members(self.attributes, given)?);
        match kept[self.key].as_str() {
            Some(key) if !key.trim().is_empty() && key.len() <= 256 => Ok(kept),
            _ => Err(Mistake::InvalidValue.because(format!("{} is required, and holds at most 256 bytes", self.key))),
        }
    }

    pub fn extensions(&self) -> impl Iterator<Item = &'static str> {
        self.attributes.iter().map(|attribute| attribute.name).filter(|name| name.starts_with("urn:"))
    }

    /// The id, name and attribute definitions of its own schema and of each extension (RFC 7643 §7).
    pub fn schemas(&self) -> Vec<Value> {
        // `externalId` is common to all resources, and so belongs to no schema.
        let own = self.attributes.iter().filter(|it| it.name != "externalId" && !it.name.starts_with("urn:"));
        let own = json!({"id": self.schema, "name": self.name, "attributes": Value::from_iter(own.map(|it| it.describe(it.name == self.key)))});
        let extensions = self.extensions().filter_map(|urn| find(self.attributes, urn)).map(|extension| {
            json!({"id": extension.name, "name": format!("Enterprise{}", self.name), "attributes": extension.describe(false)["subAttributes"]})
        });
        [own].into_iter().chain(extensions).collect()
    }
}

fn read_members(attributes: &[Attribute], given: &Object) -> Result<Object, BadRequest> {
    let mut kept = Object::new();
    for (attribute, value) in given.iter().filter_map(|(name, value)| Some((find(attributes, name)?, value))) {
        kept.extend(attribute.read(value)?.map(|value| (attribute.name.to_owned(), value)));
    }
    Ok(kept)
}

impl Attribute {
    pub fn parts(&self) -> &'static [Attribute] {
        if let Kind::Complex(parts) = self.kind { parts } else { &[] }
    }

    /// Null and empty mean unassigned (RFC 7643 §2.5).
    pub fn read(&self, given: &Value) -> Result<Option<Value>, BadRequest> {
        let given = items(given);
        let most = match self.name {
            "members" => usize::MAX,
            _ if self.is_multi => MOST_VALUES,
            _ => 1,
        };
        if given.len() > most {
            return Err(Mistake::InvalidValue.because(format!("{} holds at most {most}", self.name)));
        }
        let mut values: Vec<_> =
            given.iter().filter_map(|item| self.read_item(item).transpose()).collect::<Result<_, _>>()?;
        Ok(if self.is_multi { (!values.is_empty()).then(|| values.into()) } else { values.pop() })
    }

    fn read_item(&self, given: &Value) -> Result<Option<Value>, BadRequest> {
        let expected = match (&self.kind, given) {
            (_, Value::Null) => return Ok(None),
            (Kind::Text | Kind::UserUrl, Value::String(text)) if text.len() <= LONGEST_TEXT && !text.contains('\0') => {
                return Ok(Some(given.clone()));
            }
            (Kind::Text | Kind::UserUrl, _) => "text of at most 1024 bytes, without NUL",
            (Kind::Flag, _) => match flag(given) {
                Some(flag) => return Ok(Some(flag.into())),
                None => "true or false",
            },
            (Kind::Complex(parts), Value::Object(members)) => {
                return Ok(Some(read_members(parts, members)?).filter(|kept| !kept.is_empty()).map(Value::Object));
            }
            // Entra gives a manager as a bare id.
            (Kind::Complex(parts), Value::String(_)) if find(parts, "value").is_some() => {
                return self.read_item(&json!({"value": given}));
            }
            (Kind::Complex(_), _) => "an object",
        };
        Err(Mistake::InvalidValue.because(format!("{} must be {expected}", self.name)))
    }

    fn describe(&self, is_key: bool) -> Value {
        let mut definition = json!({
            "name": self.name,
            "multiValued": self.is_multi,
            "required": is_key,
            "caseExact": false,
            "mutability": "readWrite",
            "returned": "default",
            "uniqueness": if is_key { "server" } else { "none" },
        });
        definition["type"] = match self.kind {
            Kind::Text => "string".into(),
            Kind::Flag => "boolean".into(),
            Kind::UserUrl => {
                definition["referenceTypes"] = json!([USER.name]);
                "reference".into()
            }
            Kind::Complex(parts) => {
                definition["subAttributes"] = parts.iter().map(|part| part.describe(false)).collect();
                "complex".into()
            }
        };
        definition
    }
}

/// Entra sends `"True"` and `"False"`.
pub(super) fn flag(value: &Value) -> Option<bool> {
    value.as_bool().or_else(|| value.as_str()?.to_ascii_lowercase().parse().ok())
}
