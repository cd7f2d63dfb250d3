//! The planner against a database and a namespace that are plain values.

use std::collections::BTreeMap;

use chrono::TimeDelta;
use keystead_core::clients::Client;
use keystead_core::clock::Timestamp;
use keystead_core::random;
use keystead_crds::marks::{CLIENT_SECRET_KEY, REVOKE_ANNOTATION, ROTATE_ANNOTATION};
use keystead_store::declared::Declaration;
use keystead_store::declared::clients::Claim;
use proptest::prelude::*;
use serde_json::{Value, json};

use super::apply::Action;
use super::observe::Observed;
use super::{Record, plan, row};
use crate::driver::samples::{START, input_secret, owner, resource, settings, subject};
use crate::driver::{Problem, Reason, Resource, Subject};
use crate::secrets::{Secret, SecretChange};

#[derive(Clone)]
struct World {
    resource: Resource,
    row: Option<Client>,
    declaration: Option<Declaration<Record>>,
    secrets: BTreeMap<String, Secret>,
    now: Timestamp,
}

impl World {
    fn new(secret: Value) -> Self {
        let resource =
            resource("OAuthClient", "shop/web", json!({"grantTypes": ["client_credentials"], "secret": secret}));
        Self { resource, row: None, declaration: None, secrets: BTreeMap::new(), now: START }
    }

    fn settled(secret: Value) -> Self {
        let mut world = Self::new(secret);
        world.settle();
        world
    }

    fn secret_name(&self) -> String {
        self.resource.spec["secret"]["name"].as_str().unwrap_or("web-oauth").into()
    }

    fn observe(&self) -> Observed {
        let former =
            self.declaration.as_ref().map(|own| &own.record.secret_name).filter(|name| **name != self.secret_name());
        Observed {
            claims: self.row.iter().map(|row| Claim { id: row.id.clone(), owner: row.owner.clone() }).collect(),
            rows: self.row.iter().cloned().collect(),
            declaration: self.declaration.clone(),
            output: self.secrets.get(&self.secret_name()).cloned(),
            former_output: former.and_then(|name| self.secrets.get(name)).cloned(),
            input: self.secrets.get("mine").cloned(),
            fresh_secret: random::token().into(),
            ..Observed::default()
        }
    }

    fn plan(&self) -> Result<Vec<Action>, Problem> {
        Ok(plan::plan(&self.resource.typed()?, &self.observe(), &subject(&self.resource.id, self.now))?.actions)
    }

    fn apply(&mut self, action: Action) {
        match action {
            Action::Save(save) => {
                self.row = Some(save.client);
                self.declaration = save.record.map(|record| Declaration { kept: false, record });
            }
            Action::AwaitIdp => self.now += TimeDelta::seconds(1),
            Action::Secret(SecretChange::Put { after, .. }) => drop(self.secrets.insert(after.name.clone(), *after)),
            Action::Secret(SecretChange::Delete(secret)) => drop(self.secrets.remove(&secret.name)),
            other => panic!("a resource that exists planned {other:?}"),
        }
    }

    fn settle(&mut self) {
        self.plan().unwrap().into_iter().for_each(|action| self.apply(action));
    }

    fn shown(&self) -> String {
        self.secrets[&self.secret_name()].text(CLIENT_SECRET_KEY).unwrap().into()
    }

    fn accepts(&self, value: &str) -> bool {
        self.row
            .as_ref()
            .is_some_and(|row| row.accepts_secret(subject(&self.resource.id, self.now).vault, value, self.now))
    }

    fn annotate(&mut self, name: &str) {
        self.resource.annotations.insert(name.into(), random::token());
    }

    fn supply(&mut self, value: &str) {
        self.secrets.insert("mine".into(), input_secret("value", value));
    }

    fn edit_value(&mut self, value: &str) {
        self.secrets.get_mut("web-oauth").unwrap().data.insert(CLIENT_SECRET_KEY.into(), value.into());
    }
}

#[test]
fn a_settled_client_plans_nothing_and_other_edits_keep_its_secret() {
    let mut world = World::settled(json!({"labels": {"a": "b"}, "template": {"URL": "{{ tokenEndpoint }}"}}));
    let value = world.shown();
    world.now += TimeDelta::days(400);
    assert!(world.plan().unwrap().is_empty());

    world.resource.spec["displayName"] = "Web".into();
    world.resource.spec["secret"]["name"] = "moved".into();
    world.settle();
    assert_eq!((world.shown(), world.secrets.len()), (value.clone(), 1));
    assert!(world.accepts(&value));
}

#[test]
fn a_scheduled_rotation_keeps_the_old_value_until_the_overlap_ends() {
    let mut world = World::settled(json!({"rotation": {"every": "30d", "overlap": "1h"}}));
    let old = world.shown();
    world.now += TimeDelta::days(30);
    world.settle();
    world.now += TimeDelta::minutes(59);
    assert!(world.shown() != old && world.accepts(&old) && world.accepts(&world.shown()));
    world.now += TimeDelta::minutes(1);
    assert!(!world.accepts(&old));
    world.settle();
    assert_eq!(world.row.unwrap().secrets.len(), 1);
}

#[test]
fn a_revocation_ends_every_earlier_value_wherever_it_is_interrupted() {
    for steps in 0..=4 {
        let mut world = World::settled(json!({}));
        let first = world.shown();
        world.annotate(ROTATE_ANNOTATION);
        world.settle();
        let second = world.shown();
        world.annotate(REVOKE_ANNOTATION);
        world.plan().unwrap().into_iter().take(steps).for_each(|action| world.apply(action));
        let interrupted = world.shown();
        world.settle();
        assert!(
            !world.accepts(&first) && !world.accepts(&second) && world.accepts(&world.shown()),
            "after {steps} steps"
        );
        assert!(interrupted == second || interrupted == world.shown(), "rotated twice after {steps} steps");
    }
}

#[test]
fn a_value_that_was_edited_in_or_prepared_never_becomes_the_secret() {
    let mut world = World::settled(json!({}));
    let (old, edited) = (world.shown(), random::token());
    world.edit_value(&edited);
    world.settle();
    assert!(world.accepts(&old) && world.accepts(&world.shown()) && !world.accepts(&edited));

    (world.row, world.declaration) = (None, None);
    world.edit_value("changeme");
    world.secrets.get_mut("web-oauth").unwrap().annotations.remove("keystead.dev/checksum");
    world.settle();
    assert!(!world.accepts("changeme") && world.accepts(&world.shown()));
}

#[test]
fn a_secret_from_an_old_backup_does_not_bring_back_a_revoked_value() {
    let mut world = World::settled(json!({}));
    let (leaked, backup) = (world.shown(), world.secrets.clone());
    world.now += TimeDelta::hours(1);
    world.annotate(REVOKE_ANNOTATION);
    world.settle();
    world.secrets = backup;
    world.settle();
    assert!(!world.accepts(&leaked) && world.accepts(&world.shown()));
}

#[test]
fn an_empty_or_older_database_takes_the_value_from_the_secret() {
    let mut world = World::settled(json!({}));
    let (leaked, older) = (world.shown(), (world.row.clone(), world.declaration.clone()));
    world.now += TimeDelta::hours(1);
    world.annotate(ROTATE_ANNOTATION);
    world.annotate(REVOKE_ANNOTATION);
    world.settle();
    let value = world.shown();
    for database in [older, (None, None)] {
        (world.row, world.declaration) = database;
        world.settle();
        assert!(world.shown() == value && world.accepts(&value) && !world.accepts(&leaked));
    }
}

#[test]
fn a_supplied_value_changes_with_overlap_and_revoke_ends_the_overlap() {
    let mut world = World::new(json!({"from": {"name": "mine", "key": "value"}}));
    for value in ["first value", "second value"] {
        world.supply(value);
        world.settle();
    }
    assert!(world.accepts("first value") && world.shown() == "second value");
    assert_eq!(world.secrets["web-oauth"].annotation("keystead.dev/checksum"), None);
    world.annotate(REVOKE_ANNOTATION);
    let planned = plan::plan(&world.resource.typed().unwrap(), &world.observe(), &subject(&world.resource.id, START));
    assert_eq!(Vec::from_iter(planned.unwrap().notices.iter().map(|notice| notice.reason)), ["SecretKept"]);
    world.settle();
    assert!(!world.accepts("first value") && world.accepts("second value"));
}

#[test]
fn the_policy_refuses_what_no_rule_allows() {
    let check = |policy: &str, path: &str, mut spec: Value| {
        spec["grantTypes"] = json!(["client_credentials"]);
        resource("OAuthClient", path, spec).check(&settings(policy)).map_err(|problem| problem.reason())
    };
    let everything = "rules: [{namespaces: ['*'], clientIds: ['*'], scopes: ['*'], audiences: ['*'], \
                      omitAudience: true, longLivedTokens: true}]";
    for spec in [
        json!({"clientId": "orders-api"}),
        json!({"clientId": "shop.other"}),
        json!({"scopes": ["orders:read"]}),
        json!({"accessToken": {"audiences": ["orders-api"]}}),
        json!({"accessToken": {"omitAudience": true}}),
        json!({"accessToken": {"lifetime": "25h"}}),
    ] {
        assert_eq!(check("", "shop/web", spec.clone()), Err(Reason::PolicyDenied), "{spec}");
        assert_eq!(check(everything, "shop/web", spec), Ok(()));
    }
    assert_eq!(check("", "shop/web", json!({"accessToken": {"audiences": ["shop.web"]}})), Ok(()));
    assert_eq!(check(everything, "shop/web", json!({"scopes": ["keystead:admin"]})), Err(Reason::PolicyDenied));
    for path in ["shop/web", "keystead/web"] {
        assert_eq!(check(everything, path, json!({"clientId": "blog.web"})), Err(Reason::PolicyDenied));
    }
}

#[test]
fn consent_is_skipped_only_for_a_listed_host_over_https() {
    let uris =
        ["https://app.example.com/cb", "https://example.com.other.example/cb", "com.other.app://app.example.com/cb"];
    let resource = resource("OAuthClient", "shop/web", json!({"redirectUris": uris, "consent": "Skip"}));
    let policy = settings("rules: [{namespaces: [shop], redirectHosts: ['*.example.com']}]");
    let client = row::declared(&resource.typed().unwrap(), &resource.id, &policy);
    assert_eq!(uris.map(|uri| client.needs_consent(uri)), [false, true, true]);
}

#[test]
fn a_stored_client_loses_what_a_tightened_policy_no_longer_allows() {
    let mut world = World::settled(json!({}));
    let confined = |world: &World| plan::confine(&world.observe(), &subject(&world.resource.id, START));
    assert!(confined(&world).is_none());
    world.row.as_mut().unwrap().settings.scopes = "openid orders:write".into();
    assert!(matches!(confined(&world), Some(Action::Save(save)) if save.client.settings.scopes == "openid".into()));
    world.row.as_mut().unwrap().id = "grafana".into();
    let Some(Action::Save(save)) = confined(&world) else { panic!() };
    assert!(save.client.secrets.is_empty() && save.client.settings.grant_types.is_empty() && !save.client.is_public());
    world.row = Some(save.client);
    assert!(confined(&world).is_none());
}

#[test]
fn a_revocation_takes_effect_while_the_client_is_blocked_and_the_value_never_returns() {
    let mut world = World::new(json!({"from": {"name": "mine", "key": "value"}}));
    world.supply("leaked");
    world.settle();
    world.secrets.remove("mine");
    world.annotate(REVOKE_ANNOTATION);
    assert!(world.plan().is_err());
    let subject = Subject { annotations: &world.resource.annotations, ..subject(&world.resource.id, START) };
    let Some(Action::Save(save)) = plan::confine(&world.observe(), &subject) else { panic!() };
    world.row = Some(save.client);
    assert!(!world.accepts("leaked"));

    world.supply("replacement");
    for action in world.plan().unwrap() {
        world.apply(action);
        assert!(!world.accepts("leaked") && world.accepts("replacement"));
    }
}

#[test]
fn a_retained_client_is_adopted_only_within_its_namespace() {
    let world = World::settled(json!({}));
    let retained = world.declaration.clone().map(|own| Declaration { kept: true, ..own });
    let policy = settings("rules: [{namespaces: ['*'], clientIds: [web]}]");
    for (namespace, adopted) in [("shop", true), ("blog", false)] {
        let heir = resource(
            "OAuthClient",
            &format!("{namespace}/heir"),
            json!({"clientId": "web", "redirectUris": ["https://a.example"]}),
        );
        let claims = vec![Claim { id: "web".into(), owner: Some(owner("OAuthClient", "shop/web")) }];
        let observed = Observed { claims, rival: retained.clone(), ..Observed::default() };
        let planned =
            plan::plan(&heir.typed().unwrap(), &observed, &Subject { settings: &policy, ..subject(&heir.id, START) });
        assert_eq!(planned.is_ok(), adopted);
    }
}

#[derive(Clone, Debug)]
enum Happening {
    Wait(i64),
    Annotate(&'static str),
    Supply(Option<u8>),
    Rename(u8),
    LoseSecrets,
    /// A pass that crashes after this many steps.
    Pass(usize),
}

fn happening() -> impl Strategy<Value = Happening> {
    prop_oneof![
        2 => (1..100i64).prop_map(Happening::Wait),
        2 => prop::sample::select(&[ROTATE_ANNOTATION, REVOKE_ANNOTATION]).prop_map(Happening::Annotate),
        2 => prop::option::of(0..3u8).prop_map(Happening::Supply),
        1 => (0..2u8).prop_map(Happening::Rename),
        1 => Just(Happening::LoseSecrets),
        6 => (0..7usize).prop_map(Happening::Pass),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(300))]

    #[test]
    fn the_value_in_the_secret_works_after_every_step(happenings in prop::collection::vec(happening(), 1..30)) {
        let mut world = World::settled(json!({"rotation": {"overlap": "1d"}}));
        for happening in happenings {
            match happening {
                Happening::Wait(seconds) => world.now += TimeDelta::seconds(seconds),
                Happening::Annotate(name) => world.annotate(name),
                Happening::Supply(value) => {
                    world.supply(&format!("value {value:?}"));
                    world.resource.spec["secret"]["from"] = json!(value.map(|_| json!({"name": "mine", "key": "value"})));
                }
                Happening::Rename(name) => world.resource.spec["secret"]["name"] = format!("name-{name}").into(),
                Happening::LoseSecrets => world.secrets.retain(|name, _| name == "mine"),
                Happening::Pass(steps) => {
                    for action in world.plan().unwrap().into_iter().take(steps) {
                        let worked = world.secrets.contains_key(&world.secret_name()) && world.accepts(&world.shown());
                        let writes = matches!(action, Action::Secret(SecretChange::Put { .. }));
                        world.apply(action);
                        prop_assert!(!(worked || writes) || world.accepts(&world.shown()));
                    }
                }
            }
        }
        world.settle();
        prop_assert!(world.accepts(&world.shown()));
        prop_assert!(world.plan().unwrap().is_empty());
    }
}
