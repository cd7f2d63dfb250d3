use keystead_e2e::{checkout, run_with_input};

use crate::project::{Outcome, Project, service};

#[test]
fn the_shipped_examples_are_valid_even_under_an_empty_policy() {
    let project = Project::new();
    project.write("policy.yaml", "rules: []");
    let mut command = project.command("validate --namespace-policy policy.yaml");
    let outcome = Outcome::of(command.arg(checkout("manifests/examples"))).is(0, "11 resources are valid");
    assert_eq!(outcome.stderr, "");
}

#[test]
fn every_fault_in_a_folder_is_reported_with_its_place() {
    let project = Project::new();
    project.write("identity/a.yaml", &service("a", "scope: [x]"));
    project.write("identity/deep/b.YML", &service("b", "pkce: optional"));
    for ignored in ["identity/.#a.yaml", "identity/a.yaml~", "identity/README.md", "identity/.git/c.yaml"] {
        project.write(ignored, "{{{");
    }
    assert_eq!(
        project.run("validate identity identity/a.yaml").is(1, "").stderr,
        "identity/a.yaml:6: error: OAuthClient shop/a: spec.scope: unknown field; did you mean `scopes`?\n\
         identity/deep/b.YML:6: error: OAuthClient shop/b: spec.pkce: \"optional\" is not one of the choices; \
         did you mean `Optional`?\n\
         error: the manifests have 2 errors\n"
    );
}

#[test]
fn the_namespace_policy_applies_only_when_it_is_given() {
    let project = Project::new();
    project.write("identity/a.yaml", &service("a", "scopes: [orders:read]"));
    project.write("strict.yaml", "rules: []");
    project.write("open.yaml", "rules: [{namespaces: [shop], scopes: ['orders:*']}]");
    project.run("validate identity").is(0, "1 resource is valid");
    project.run("validate identity --namespace-policy open.yaml").is(0, "1 resource is valid");
    project
        .run("validate identity --namespace-policy strict.yaml")
        .is(1, "a.yaml:6: error: OAuthClient shop/a: spec.scopes");
}

#[test]
fn a_path_with_nothing_to_read_does_not_pass() {
    let project = Project::new();
    project.run("validate missing.yaml").is(1, "missing.yaml: error: cannot be read");
    project.run("validate identity").is(1, "no manifests were found");
}

#[tokio::test]
async fn standard_input_is_read() {
    let printed = run_with_input(Project::new().command("validate -"), &service("a", "")).await.unwrap();
    assert_eq!(printed, "1 resource is valid.\n");
}

#[test]
fn crds_prints_the_committed_definitions() {
    assert_eq!(Project::new().run("crds").stdout, include_str!("../../../crds/keystead.yaml"));
}
