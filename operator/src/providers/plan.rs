use chrono::TimeDelta;
use keystead_core::federation::saml::ServiceProvider;
use keystead_core::providers::{Health, MetadataSource, Provider, client_secret_context};
use keystead_core::vault::same_secret;
use keystead_core::workspaces::MemberRole;
use keystead_crds::{SSOProvider, SSOProviderStatus};
use secrecy::{ExposeSecret, SecretString};

use super::apply::{Action, Put};
use super::row::{row, unusable_metadata};
use super::{Observed, client_secret_source, keys, provider_id, revocation};
use crate::driver::{Notice, Plan, Problem, Reason, Subject};
use crate::secrets::input_text;
use crate::workspaces;

/// How soon the IdP's findings about a provider reach its status.
const READ_HEALTH_EVERY: TimeDelta = TimeDelta::seconds(15);

pub fn plan(resource: &SSOProvider, observed: &Observed, subject: &Subject) -> Result<Plan<SSOProvider>, Problem> {
    let provider = row(resource, subject.owner)?;
    let stored = observed.providers.iter().find(|stored| stored.id == provider.id);
    check_workspace(&provider, observed, subject)?;
    for rival in observed.providers.iter().filter(|other| other.enabled && other.id != provider.id) {
        if let Some(domain) = provider.settings.domains.iter().find(|domain| rival.settings.domains.contains(domain)) {
            let holder = rival.owner.as_ref().map_or(rival.id.clone(), ToString::to_string);
            return Err(Problem::conflict(format_args!("the domain {domain}"), holder));
        }
    }
    let source = client_secret_source(resource);
    let client_secret = source.map(|from| input_text(observed.input.as_ref(), &from.name, &from.key)).transpose()?;

    let same_row = stored.is_some_and(|stored| Provider { sealed_client_secret: None, ..stored.clone() } == provider);
    let new_secret = stored.is_some_and(|stored| !holds(stored, client_secret.as_ref(), subject));
    let settled = stored.filter(|_| same_row && !new_secret);
    let health = settled.and_then(|stored| observed.health.iter().find(|health| health.is_about(stored)));

    let (id, mut plan) = (provider.id.clone(), report(&provider, health, subject)?);
    let workspace = provider.workspace_id.as_ref().and_then(|id| observed.workspaces.get(id));
    let is_capped =
        workspace.is_some_and(|(workspace, _)| workspace.settings.highest_role_through(&id) != MemberRole::Owner);
    if let Ok(message) = &mut plan.verdict
        && is_capped
        && resource.spec.provisioning.makes_owners()
    {
        message.push_str("; it gives admin in place of owner, unless the Workspace sets namespaceMaxRole: owner");
    }
    if settled.is_none() {
        plan.notices.extend((subject.was_ready && !same_row).then(Notice::row_repaired));
        let answered = revocation::needless(observed, subject);
        let put = Put { stored: stored.cloned(), provider, client_secret, new_secret, answered };
        plan.actions.push(Action::Put(put.into()));
    }
    // After new settings, so that no login under the old ones outlasts it.
    plan.actions.extend(revocation::requested(observed, subject));
    if let Some(saml) = &resource.spec.saml {
        keys::plan(&mut plan, &id, &saml.key_rotation, &observed.keys, subject.now);
    }
    plan.wake_at(subject.now + READ_HEALTH_EVERY);
    Ok(plan)
}

/// A plan with the verdict and the status, and no action yet.
fn report(provider: &Provider, health: Option<&Health>, subject: &Subject) -> Result<Plan<SSOProvider>, Problem> {
    let (issuer, mut status) = (&subject.settings.issuer, SSOProviderStatus::default());
    let mut plan = if let Some(saml) = provider.saml() {
        status.entity_id = match &saml.metadata {
            MetadataSource::Inline(metadata) => {
                metadata.check_current(subject.now).map_err(unusable_metadata)?;
                Some(metadata.entity_id.clone())
            }
            MetadataSource::Url(_) => health.and_then(|health| health.entity_id.clone()),
        };
        let ServiceProvider { entity_id, consumer_url } = ServiceProvider::new(issuer, &provider.id);
        let plan =
            Plan::ready(format!("offered at login; the provider must have our metadata, which is at {entity_id}"));
        (status.callback_url, status.service_provider_entity_id) = (Some(consumer_url), Some(entity_id));
        plan
    } else if provider.takes_browsers() {
        let url = status.callback_url.insert(issuer.url(&provider.callback_path()));
        Plan::ready(format!("offered at login; the provider must allow the redirect URI {url}"))
    } else {
        Plan::ready("the clients in spec.oidc.tokenExchangeClients can exchange its tokens")
    };
    if let Some(problem) = health.and_then(|health| health.problem.as_ref()) {
        plan.verdict =
            Err(Problem::Wait(Reason::ProviderUnavailable, format!("the provider does not work: {problem}")));
    }
    plan.status = Some(status);
    Ok(plan)
}

/// A provider stops taking logins as soon as its workspace takes back its namespace or one of its domains.
pub fn confine(observed: &Observed, subject: &Subject) -> Option<Action> {
    let id = provider_id(subject.owner);
    let stored = observed.providers.iter().find(|stored| stored.id == id)?;
    let must_stop = stored.enabled && check_workspace(stored, observed, subject).is_err();
    revocation::overdue(stored, observed, subject).or(must_stop.then_some(Action::Disable(id)))
}

fn check_workspace(provider: &Provider, observed: &Observed, subject: &Subject) -> Result<(), Problem> {
    let Some(id) = &provider.workspace_id else { return Ok(()) };
    let (workspace, domains) = observed.workspaces.get(id).map(|(workspace, domains)| (workspace, domains)).unzip();
    workspaces::admits(workspace, id, subject)?;
    match provider.settings.domains.iter().find(|domain| !domains.is_some_and(|held| held.contains(*domain))) {
        Some(domain) => {
            Err(Problem::waiting_for(format_args!("Workspace {id} to hold the domain {domain} in its spec.domains")))
        }
        None => Ok(()),
    }
}

fn holds(stored: &Provider, client_secret: Option<&SecretString>, subject: &Subject) -> bool {
    let sealer = subject.vault.sealer();
    match (&stored.sealed_client_secret, client_secret) {
        (Some(sealed), Some(wanted)) => {
            let opened = sealer.open(&client_secret_context(&stored.id), sealed);
            sealer.is_current(sealed)
                && opened.is_ok_and(|held| same_secret(held.expose_secret(), wanted.expose_secret()))
        }
        (sealed, wanted) => sealed.is_none() && wanted.is_none(),
    }
}

#[cfg(test)]
mod tests {
    use keystead_core::workspaces::{Workspace, WorkspaceSettings, WorkspaceStatus};
    use keystead_crds::marks::REVOKE_ANNOTATION;
    use keystead_store::declared::providers::Revocations;
    use serde_json::json;

    use super::*;
    use crate::driver::Kind;
    use crate::driver::samples::{START, input_secret, owner, resource, subject};

    fn mercy(namespace: &str, domain: &str) -> Observed {
        let settings = WorkspaceSettings { namespaces: vec![namespace.into()], ..WorkspaceSettings::default() };
        let workspace = Workspace {
            id: "mercy".into(),
            name: "Mercy".into(),
            status: WorkspaceStatus::Active,
            settings,
            owner: None,
        };
        let workspaces = [("mercy".into(), (workspace, [domain.into()].into()))].into();
        Observed { workspaces, input: Some(input_secret("value", "upstream")), ..Observed::default() }
    }

    fn planned(name: &str, observed: &Observed) -> Result<Plan<SSOProvider>, Problem> {
        annotated(name, observed, None)
    }

    fn annotated(name: &str, observed: &Observed, revoke: Option<&str>) -> Result<Plan<SSOProvider>, Problem> {
        let annotations = revoke.map(|value| (REVOKE_ANNOTATION.into(), value.into())).into_iter().collect();
        let oidc =
            json!({"issuer": "https://up.example", "clientId": "k", "clientSecretFrom": {"name": "s", "key": "value"}});
        let spec = json!({"workspace": "mercy", "domains": ["mercy.example"], "oidc": oidc});
        let resource = resource("SSOProvider", &format!("mercy/{name}"), spec);
        plan(
            &resource.typed().unwrap(),
            observed,
            &Subject { annotations: &annotations, ..subject(&resource.id, START) },
        )
    }

    fn with_staff(observed: Observed) -> Observed {
        let Action::Put(put) = planned("staff", &mercy("mercy", "mercy.example")).unwrap().actions.remove(0) else {
            panic!()
        };
        let owner = owner("SSOProvider", "mercy/staff");
        let providers = vec![put.sealed(subject(&owner, START).vault).unwrap()];
        Observed { providers, enabled: true, revocations: Some(Revocations::default()), ..observed }
    }

    #[test]
    fn a_settled_provider_plans_nothing_until_its_secret_changes() {
        let settled = with_staff(mercy("mercy", "mercy.example"));
        assert!(planned("staff", &settled).unwrap().actions.is_empty());
        let changed = Observed { input: Some(input_secret("value", "another")), ..settled };
        assert_eq!(planned("staff", &changed).unwrap().actions.len(), 1);
    }

    #[test]
    fn what_the_idp_found_shows_until_the_settings_change() {
        let mut observed = with_staff(mercy("mercy", "mercy.example"));
        let (provider_id, fingerprint) = ("mercy.staff".into(), observed.providers[0].fingerprint());
        let problem = Some("it is down".into());
        observed.health = vec![Health { provider_id, fingerprint, problem, entity_id: None, checked_at: START }];

        let plan = planned("staff", &observed).unwrap();
        assert_eq!(
            plan.verdict,
            Err(Problem::Wait(Reason::ProviderUnavailable, "the provider does not work: it is down".into()))
        );
        assert_eq!(plan.status.unwrap().callback_url.unwrap(), "https://id.example/sso/callback/mercy.staff");
        observed.input = Some(input_secret("value", "another"));
        assert!(planned("staff", &observed).unwrap().verdict.is_ok());
    }

    #[test]
    fn a_second_claimant_of_a_domain_is_in_conflict() {
        let problem = planned("second", &with_staff(mercy("mercy", "mercy.example"))).err().unwrap();
        assert_eq!(problem, Problem::conflict("the domain mercy.example", "SSOProvider/mercy/staff"));
    }

    #[test]
    fn a_provider_is_disabled_when_its_workspace_takes_back_its_namespace_or_domain() {
        let owner = owner("SSOProvider", "mercy/staff");
        let [no_namespace, no_domain] =
            [mercy("other", "mercy.example"), mercy("mercy", "other.example")].map(with_staff);
        assert!(planned("staff", &no_namespace).is_err() && planned("staff", &no_domain).is_err());
        assert!(matches!(confine(&no_namespace, &subject(&owner, START)), Some(Action::TakeBack(_))));
        assert!(matches!(confine(&no_domain, &subject(&owner, START)), Some(Action::Disable(_))));
        assert!(confine(&with_staff(mercy("mercy", "mercy.example")), &subject(&owner, START)).is_none());
    }

    #[test]
    fn a_provider_that_was_only_disabled_when_it_lost_its_namespace_is_revoked_once() {
        let owner = owner("SSOProvider", "mercy/staff");
        let mut observed = with_staff(mercy("other", "mercy.example"));
        observed.providers[0].enabled = false;
        assert!(matches!(confine(&observed, &subject(&owner, START)), Some(Action::TakeBack(_))));
        observed.revocations = Some(Revocations { count: 1, answered: None });
        assert!(confine(&observed, &subject(&owner, START)).is_none());
    }

    #[test]
    fn a_namespace_for_clients_declares_no_provider() {
        let mut observed = mercy("other", "mercy.example");
        let (workspace, _) = observed.workspaces.get_mut("mercy").unwrap();
        workspace.settings.client_namespaces = vec!["mercy".into()];
        let client = owner("OAuthClient", "mercy/web");
        assert_eq!(workspaces::admits(Some(workspace), "mercy", &subject(&client, START)), Ok(()));
        assert_eq!(planned("staff", &observed).err().unwrap().reason(), Reason::WrongNamespace);
    }

    #[test]
    fn each_new_value_of_the_annotation_revokes_once_and_none_revokes_a_new_provider() {
        let first = annotated("staff", &mercy("mercy", "mercy.example"), Some("1")).unwrap();
        assert!(matches!(&first.actions[..], [Action::Put(put)] if put.answered.as_deref() == Some("1")));

        let revocations = Some(Revocations { count: 0, answered: Some("1".into()) });
        let observed = Observed { revocations, ..with_staff(mercy("mercy", "mercy.example")) };
        for value in [None, Some("1")] {
            assert!(annotated("staff", &observed, value).unwrap().actions.is_empty());
        }
        let again = annotated("staff", &observed, Some("2")).unwrap();
        assert!(matches!(&again.actions[..], [Action::Revoke { request, .. }] if request == "2"));
    }

    #[test]
    fn a_refused_provider_is_revoked_on_request_and_a_deleted_one_is_only_disabled() {
        let owner = owner("SSOProvider", "mercy/staff");
        let observed = with_staff(mercy("mercy", "mercy.example"));
        let annotations = [(REVOKE_ANNOTATION.into(), "1".into())].into();
        let asked = Subject { annotations: &annotations, ..subject(&owner, START) };
        assert!(matches!(SSOProvider::confine(&observed, &asked)[..], [Action::Revoke { .. }]));
        let released = SSOProvider::release(None, &observed, &subject(&owner, START));
        assert!(matches!(released.actions[..], [Action::Disable(_)]));
    }
}
