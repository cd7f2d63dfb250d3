//! Rules over several fields, in CEL. The API server and [`check_rules`] evaluate the same text.

use std::{
    collections::{BTreeMap, HashMap},
    marker::PhantomData,
    sync::{Arc, LazyLock, Mutex, PoisonError},
};

use cel::{Context, Env, Program};
use chrono::{DateTime, SecondsFormat, Utc};
use serde_json::Value;

use super::{Problem, cel_rule, child_path};

static STANDARD_FUNCTIONS: LazyLock<Arc<Env>> = LazyLock::new(|| Arc::new(Env::stdlib()));

/// A rule over several fields of a spec.
pub struct Rule<Spec> {
    /// The field to blame, below `spec`.
    pub(crate) field: &'static str,
    pub(crate) cause: &'static str,
    pub(crate) remedy: &'static str,
    /// Standard CEL without `matches` and the functions of time. Offline it reads the typed spec, in which only an
    /// `Option` can be absent, so it must judge any other field the same when absent as when empty or false.
    pub(crate) cel: &'static str,
    pub(crate) spec: PhantomData<fn(&Spec)>,
}

impl<Spec> Rule<Spec> {
    pub(crate) fn to_schema(&self) -> Value {
        let mut rule = cel_rule(self.cel, self.cause, self.remedy);
        rule["fieldPath"] = format!(".{}", self.field).into();
        rule
    }

    /// A rule that gives no verdict refuses, as it does in the API server.
    fn check(&self, context: &Context) -> Option<Problem> {
        let field = child_path("spec", self.field);
        match compiled(self.cel).and_then(|program| program.execute(context).ok()) {
            Some(cel::Value::Bool(true)) => None,
            Some(cel::Value::Bool(false)) => Some(Problem::new(field, self.cause, self.remedy)),
            _ => Some(Problem::new(field, format!("the rule `{}` gave no verdict", self.cel), "report this as a bug")),
        }
    }
}

/// A problem for each of the rules that `spec` breaks.
pub(crate) fn check_rules<Spec>(rules: &[Rule<Spec>], schema: &Value, spec: &Value) -> Vec<Problem> {
    if rules.is_empty() {
        return Vec::new();
    }
    let mut context = Context::with_env(STANDARD_FUNCTIONS.clone());
    context.add_variable_from_value("self", to_cel(schema, spec));
    rules.iter().filter_map(|rule| rule.check(&context)).collect()
}

/// Each rule is parsed once, when it is first needed.
fn compiled(source: &'static str) -> Option<Arc<Program>> {
    static PROGRAMS: Mutex<BTreeMap<&str, Option<Arc<Program>>>> = Mutex::new(BTreeMap::new());
    let mut programs = PROGRAMS.lock().unwrap_or_else(PoisonError::into_inner);
    programs.entry(source).or_insert_with(|| STANDARD_FUNCTIONS.compile(source).ok().map(Arc::new)).clone()
}

/// A value as the API server shows it to a rule: a null field is absent, and a whole number is signed.
fn to_cel(schema: &Value, value: &Value) -> cel::Value {
    match value {
        Value::Null => cel::Value::Null,
        Value::Bool(flag) => cel::Value::Bool(*flag),
        Value::Number(number) => {
            number.as_i64().map(cel::Value::Int).or(number.as_f64().map(cel::Value::Float)).unwrap_or(cel::Value::Null)
        }
        Value::String(text) if schema["format"] == "date-time" => sortable_time(text).into(),
        Value::String(text) => text.as_str().into(),
        Value::Array(items) => items.iter().map(|item| to_cel(&schema["items"], item)).collect::<Vec<_>>().into(),
        Value::Object(fields) => {
            let given = fields.iter().filter(|(_, field)| !field.is_null());
            let converted = given.map(|(name, field)| {
                let schema = schema["properties"].get(name).unwrap_or(&schema["additionalProperties"]);
                (name.as_str(), to_cel(schema, field))
            });
            converted.collect::<HashMap<_, _>>().into()
        }
    }
}

/// Text of one width, which compares as the times do. The crate's own timestamps would link in every time zone.
fn sortable_time(text: &str) -> Option<String> {
    Some(text.parse::<DateTime<Utc>>().ok()?.to_rfc3339_opts(SecondsFormat::Nanos, true))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_rule_that_gives_no_verdict_refuses() {
        for cel in ["self.absent", "self.count", "self.count >", "unknown(self)"] {
            let rule = Rule::<()> { field: "count", cause: "", remedy: "", cel, spec: PhantomData };
            let problems = check_rules(&[rule], &Value::Null, &json!({"count": 1}));
            assert!(problems[0].cause.ends_with("gave no verdict"), "{cel}");
        }
    }
}
