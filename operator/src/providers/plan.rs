use keystead_core::providers::{Attributes, OidcSettings, Protocol, Provider, ProviderSettings, client_secret_context};
use keystead_core::vault::same_secret;
use keystead_crds::{SSOProvider, SSOProviderStatus, Vendor};
use secrecy::{ExposeSecret, SecretString};

use super::apply::{Action, Put};
use super::{Observed, client_secret_source, provider_id};
use crate::driver::{Notice, Plan, Problem, Reason, Subject};
use crate::secrets::input_text;
use crate::workspaces::{self, member_role};

pub fn plan(resource: &SSOProvider, observed: &Observed, subject: &Subject) -> Result<Plan<SSOProvider>, Problem> {
    let provider = row(resource, subject)?;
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

    let callback_url = subject.settings.issuer.url(&provider.callback_path());
    let mut plan = Plan::ready(format!("offered at login; the provider must allow the redirect URI {callback_url}"));
    plan.status = Some(SSOProviderStatus { callback_url: Some(callback_url), ..SSOProviderStatus::default() });
    let same_row = stored.is_some_and(|stored| Provider { sealed_client_secret: None, ..stored.clone() } == provider);
    let new_secret = stored.is_some_and(|stored| !holds(stored, client_secret.as_ref(), subject));
    if !same_row || new_secret {
        plan.notices.extend((subject.was_ready && !same_row).then(Notice::row_repaired));
        plan.actions.push(Action::Put(Put { stored: stored.cloned(), provider, client_secret, new_secret }.into()));
    }
    Ok(plan)
}

/// A provider stops taking logins as soon as its workspace takes back its namespace or one of its domains.
pub fn confine(observed: &Observed, subject: &Subject) -> Option<Action> {
    let id = provider_id(subject.owner);
    let stored = observed.providers.iter().find(|stored| stored.id == id && stored.enabled)?;
    check_workspace(stored, observed, subject).err().map(|_| Action::Disable(id))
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

/// The row without its client secret.
fn row(resource: &SSOProvider, subject: &Subject) -> Result<Provider, Problem> {
    let (spec, attributes) = (&resource.spec, &resource.spec.attributes);
    let settings = ProviderSettings {
        display_name: resource.display_name(),
        domains: spec.domains.clone(),
        enforce: spec.enforce,
        break_glass_accounts: Vec::new(),
        group_roles: Default::default(),
        just_in_time: spec.provisioning.just_in_time(),
        role: member_role(spec.provisioning.role()),
        attributes: Attributes {
            email: attributes.email().into(),
            name: attributes.name().into(),
            groups: attributes.groups().into(),
        },
        protocol: protocol(resource)?,
    };
    let (id, owner) = (provider_id(subject.owner), Some(subject.owner.clone()));
    Ok(Provider {
        id,
        workspace_id: spec.workspace.clone(),
        enabled: true,
        settings,
        sealed_client_secret: None,
        owner,
    })
}

fn protocol(resource: &SSOProvider) -> Result<Protocol, Problem> {
    let unsupported = |message: &str| Problem::Stall(Reason::Unsupported, message.into());
    let oidc =
        resource.spec.oidc.as_ref().ok_or_else(|| unsupported("this release does not speak SAML: use spec.oidc"))?;
    if oidc.vendor() != Vendor::Generic {
        return Err(unsupported("this release has no settings for that vendor: set spec.oidc.vendor to Generic"));
    }
    Ok(Protocol::Oidc(OidcSettings {
        issuer: oidc.issuer.clone(),
        client_id: oidc.client_id.clone(),
        scopes: oidc.scopes(),
        ..OidcSettings::default()
    }))
}

#[cfg(test)]
mod tests {
    use keystead_core::workspaces::{Workspace, WorkspaceSettings, WorkspaceStatus};
    use serde_json::json;

    use super::*;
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
        let oidc =
            json!({"issuer": "https://up.example", "clientId": "k", "clientSecretFrom": {"name": "s", "key": "value"}});
        let spec = json!({"workspace": "mercy", "domains": ["mercy.example"], "oidc": oidc});
        let resource = resource("SSOProvider", &format!("mercy/{name}"), spec);
        plan(&resource.typed().unwrap(), observed, &subject(&resource.id, START))
    }

    fn with_staff(observed: Observed) -> Observed {
        let Action::Put(put) = planned("staff", &mercy("mercy", "mercy.example")).unwrap().actions.remove(0) else {
            panic!()
        };
        let owner = owner("SSOProvider", "mercy/staff");
        Observed { providers: vec![put.sealed(subject(&owner, START).vault).unwrap()], enabled: true, ..observed }
    }

    #[test]
    fn a_settled_provider_plans_nothing_until_its_secret_changes() {
        let settled = with_staff(mercy("mercy", "mercy.example"));
        assert!(planned("staff", &settled).unwrap().actions.is_empty());
        let changed = Observed { input: Some(input_secret("value", "another")), ..settled };
        assert_eq!(planned("staff", &changed).unwrap().actions.len(), 1);
    }

    #[test]
    fn a_second_claimant_of_a_domain_is_in_conflict() {
        let problem = planned("second", &with_staff(mercy("mercy", "mercy.example"))).err().unwrap();
        assert_eq!(problem, Problem::conflict("the domain mercy.example", "SSOProvider/mercy/staff"));
    }

    #[test]
    fn a_provider_is_disabled_when_its_workspace_takes_back_its_namespace_or_domain() {
        let owner = owner("SSOProvider", "mercy/staff");
        for observed in [mercy("other", "mercy.example"), mercy("mercy", "other.example")].map(with_staff) {
            assert!(planned("staff", &observed).is_err());
            assert!(matches!(confine(&observed, &subject(&owner, START)), Some(Action::Disable(_))));
        }
        assert!(confine(&with_staff(mercy("mercy", "mercy.example")), &subject(&owner, START)).is_none());
    }
}
