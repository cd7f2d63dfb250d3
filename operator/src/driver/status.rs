//! The one place that derives conditions, by the kstatus conventions that Flux, Argo CD and `kubectl wait` read.

use chrono::SecondsFormat;
use keystead_core::clock::Timestamp;
use serde_json::{Map, Value, json};

use super::{Problem, Reason, Resource};

/// Longer than any message of ours; an error from elsewhere may be longer.
const MESSAGE_LIMIT: usize = 1000;

/// The whole status after a pass. Equal to the present one unless something changed, so it need not be written.
pub fn derive(resource: &Resource, details: Option<Value>, outcome: &Result<String, Problem>, now: Timestamp) -> Value {
    let condition = |type_, status, reason, message: &str| condition(resource, type_, status, reason, message, now);
    let conditions = match outcome {
        Ok(message) => vec![condition("Ready", true, Reason::Reconciled, message)],
        Err(problem) => {
            let progress = if matches!(problem, Problem::Stall(..)) { "Stalled" } else { "Reconciling" };
            let (reason, message) = (problem.reason(), problem.to_string());
            vec![condition("Ready", false, reason, &message), condition(progress, true, reason, &message)]
        }
    };
    let mut status = fields(details.as_ref().unwrap_or(&resource.status));
    status.insert("observedGeneration".into(), resource.generation.into());
    status.insert("conditions".into(), conditions.into());
    status.into()
}

/// A suspended resource keeps its last status, `observedGeneration` included: later edits were not looked at.
pub fn suspended(resource: &Resource, message: &str, now: Timestamp) -> Value {
    let mut conditions: Vec<_> = conditions(resource).filter(|found| found["type"] != "Suspended").cloned().collect();
    if conditions.is_empty() {
        conditions.push(condition(resource, "Ready", false, Reason::Suspended, message, now));
        conditions.push(condition(resource, "Reconciling", true, Reason::Suspended, message, now));
    }
    conditions.push(condition(resource, "Suspended", true, Reason::Suspended, message, now));
    let mut status = fields(&resource.status);
    status.insert("conditions".into(), conditions.into());
    status.into()
}

/// Whether the last pass over this very spec ended well.
pub fn was_ready(resource: &Resource) -> bool {
    resource.status["observedGeneration"] == resource.generation
        && conditions(resource).any(|found| found["type"] == "Ready" && found["status"] == "True")
}

/// The API server drops nulls, so a status that held one would never compare equal to what was stored.
fn fields(status: &Value) -> Map<String, Value> {
    let present = status.as_object().into_iter().flatten().filter(|(_, value)| !value.is_null());
    present.map(|(name, value)| (name.clone(), value.clone())).collect()
}

fn conditions(resource: &Resource) -> impl Iterator<Item = &Value> {
    resource.status["conditions"].as_array().into_iter().flatten()
}

fn condition(resource: &Resource, type_: &str, status: bool, reason: Reason, message: &str, now: Timestamp) -> Value {
    let status = if status { "True" } else { "False" };
    let unchanged = conditions(resource).find(|found| found["type"] == type_ && found["status"] == status);
    let since = unchanged.and_then(|found| found["lastTransitionTime"].as_str());
    json!({
        "type": type_,
        "status": status,
        "reason": reason.to_string(),
        "message": message.chars().take(MESSAGE_LIMIT).collect::<String>(),
        "observedGeneration": resource.generation,
        "lastTransitionTime": since.map_or_else(|| now.to_rfc3339_opts(SecondsFormat::Secs, true), str::to_owned),
    })
}

#[cfg(test)]
mod tests {
    use chrono::TimeDelta;

    use super::*;
    use crate::driver::samples::{START, resource};

    fn client() -> Resource {
        resource("OAuthClient", "shop/web", json!({}))
    }

    fn summary(status: &Value) -> Vec<String> {
        let conditions = status["conditions"].as_array().unwrap().iter();
        conditions.map(|c| format!("{}={} {}", c["type"], c["status"], c["reason"]).replace('"', "")).collect()
    }

    #[test]
    fn each_kind_of_problem_has_its_conditions_and_the_observed_generation() {
        let cases = [
            (Ok("fine".into()), vec!["Ready=True Reconciled"]),
            (Err(Problem::invalid("no")), vec!["Ready=False InvalidSpec", "Stalled=True InvalidSpec"]),
            (Err(Problem::conflict("a", "b")), vec!["Ready=False Conflict", "Reconciling=True Conflict"]),
            (Err(Problem::Retry("no".into())), vec!["Ready=False ReconcileFailed", "Reconciling=True ReconcileFailed"]),
        ];
        for (outcome, expected) in cases {
            let status = derive(&Resource { generation: 7, ..client() }, None, &outcome, START);
            assert_eq!(summary(&status), expected);
            assert_eq!(status["observedGeneration"], 7);
        }
    }

    #[test]
    fn the_same_outcome_later_is_the_same_status() {
        let status = derive(&client(), Some(json!({"clientId": "a", "none": null})), &Ok("fine".into()), START);
        let settled = Resource { status: status.clone(), ..client() };
        assert_eq!(derive(&settled, None, &Ok("fine".into()), START + TimeDelta::hours(1)), status);
        assert!(status.get("none").is_none());
    }

    #[test]
    fn a_failure_keeps_the_details_of_the_last_success() {
        let status = derive(&client(), Some(json!({"clientId": "a"})), &Ok("fine".into()), START);
        let failed = derive(&Resource { status, ..client() }, None, &Err(Problem::Retry("no".into())), START);
        assert_eq!(failed["clientId"], "a");
    }

    #[test]
    fn suspension_does_not_claim_to_have_seen_a_later_spec() {
        let status = derive(&client(), None, &Ok("fine".into()), START);
        let status = suspended(&Resource { status, generation: 2, ..client() }, "paused", START);
        assert_eq!(summary(&status), ["Ready=True Reconciled", "Suspended=True Suspended"]);
        assert_eq!(status["observedGeneration"], 1);
    }
}
