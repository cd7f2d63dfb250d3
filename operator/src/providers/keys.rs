//! When Keystead's keys towards a SAML provider change.
//!
//! A successor is published, and decrypts, for one overlap before it signs. The old key decrypts for one more.

use chrono::TimeDelta;
use keystead_core::clock::Timestamp;
use keystead_core::federation::saml::ServiceKey;
use keystead_crds::{SSOProvider, SamlKeyRotation};

use super::apply::Action;
use crate::driver::Plan;

/// So that a certificate's dates stop no provider while the operator is down, or `every` is lengthened.
const CERTIFICATE_MARGIN: TimeDelta = TimeDelta::days(3650);

pub struct NewKey {
    pub provider_id: String,
    pub signs_from: Timestamp,
    pub certified_until: Timestamp,
    pub earlier_expire_at: Timestamp,
}

/// `keys` are listed newest first.
pub fn plan(
    plan: &mut Plan<SSOProvider>,
    provider_id: &str,
    rotation: &SamlKeyRotation,
    keys: &[ServiceKey],
    now: Timestamp,
) {
    let (every, overlap) = (rotation.every().to_chrono(), rotation.overlap().to_chrono());
    let due = keys.first().map_or(now, |newest| newest.signs_from + (every - overlap).max(TimeDelta::zero()));
    if now >= due {
        let signs_from = if keys.is_empty() { now } else { now + overlap };
        plan.actions.push(Action::AddKey(NewKey {
            provider_id: provider_id.into(),
            signs_from,
            certified_until: signs_from + every + CERTIFICATE_MARGIN,
            earlier_expire_at: signs_from + overlap,
        }));
    }
    if keys.iter().any(|key| !key.is_live(now)) {
        plan.actions.push(Action::RemoveExpiredKeys(provider_id.into()));
    }
    let ends = keys.iter().filter_map(|key| key.expires_at);
    ends.chain([due]).filter(|time| *time > now).for_each(|time| plan.wake_at(time));
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::driver::samples::START;

    fn day(number: i64) -> Timestamp {
        START + TimeDelta::days(number)
    }

    fn planned(keys: &[(i64, Option<i64>)], today: i64) -> Plan<SSOProvider> {
        let key = |&(from, until): &(i64, Option<i64>)| ServiceKey {
            certificate: String::new(),
            sealed_private_key: Vec::new(),
            signs_from: day(from),
            expires_at: until.map(day),
        };
        let rotation = serde_json::from_value(json!({"every": "100d", "overlap": "10d"})).unwrap();
        let mut planned = Plan::ready("");
        plan(&mut planned, "p", &rotation, &Vec::from_iter(keys.iter().map(key)), day(today));
        planned
    }

    #[test]
    fn a_successor_overlaps_on_both_sides_however_late_it_is_made() {
        assert!(matches!(&planned(&[], 0).actions[..], [Action::AddKey(key)] if key.signs_from == day(0)));
        let settled = planned(&[(0, None)], 89);
        assert_eq!((settled.actions.len(), settled.next), (0, Some(day(90))));
        for today in [90, 500] {
            let [Action::AddKey(key)] = &planned(&[(0, None)], today).actions[..] else { panic!() };
            assert_eq!((key.signs_from, key.earlier_expire_at), (day(today + 10), day(today + 20)));
        }
        assert!(planned(&[(100, None), (0, Some(110))], 109).actions.is_empty());
        assert!(matches!(planned(&[(100, None), (0, Some(110))], 110).actions[..], [Action::RemoveExpiredKeys(_)]));
    }
}
