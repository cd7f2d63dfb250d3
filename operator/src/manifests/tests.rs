use serde_json::json;

use super::*;
use crate::driver::samples::settings;

const MODULE: &str = "apiVersion: keystead.dev/v1alpha1
kind: Module
metadata:
  name: lab
spec:
  displayName: Labor für 医院 😀
  alwaysOn: yes
";

fn read_bytes(bytes: impl Into<Vec<u8>>) -> Manifests {
    Manifests::read(&[File { path: "a.yaml".into(), content: Ok(bytes.into()) }], &settings(""))
}

fn lines(manifests: &Manifests) -> Vec<String> {
    manifests.findings().iter().map(Finding::to_string).collect()
}

fn only_finding(bytes: impl Into<Vec<u8>>) -> String {
    let found = lines(&read_bytes(bytes));
    assert_eq!(found.len(), 1, "{found:#?}");
    found.concat()
}

/// One object on one line, so that the nth is on line `2n - 1` of [`checked`].
fn object(kind: &str, path: &str, spec: &str) -> String {
    let (namespace, name) = path.split_once('/').unwrap_or(("keystead", path));
    format!(
        "{{apiVersion: keystead.dev/v1alpha1, kind: {kind}, metadata: {{name: {name}, namespace: {namespace}}}, spec: {spec}}}"
    )
}

fn checked(objects: &[String]) -> Vec<String> {
    let mut manifests = read_bytes(objects.join("\n---\n"));
    manifests.check_references(&settings(""));
    lines(&manifests)
}

#[test]
fn every_way_of_saving_a_resource_gives_the_same_resource() {
    let utf16 = |text: String, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
    let as_json = r#"{
	"apiVersion": "keystead.dev\/v1alpha1", "kind":"Module",
	"metadata": {"name": "lab", "uid": "1", "generation": 4, "managedFields": [{}], "creationTimestamp": null},
	"spec": {"displayName": "Labor f\u00fcr 医院 \ud83d\ude00", "alwaysOn": true}, "status": {"old": 1}
}"#;
    let other = r#"{"apiVersion": "oauth.openshift.io/v1", "kind": "OAuthClient", "metadata": {"name": "x"}}"#;
    let merged = MODULE.replace("  alwaysOn: yes\n", "  <<: [&first {alwaysOn: on}, {alwaysOn: off}, *first]\n");
    let forms: [Vec<u8>; 12] = [
        format!("\u{feff}{MODULE}").into(),
        MODULE.replace('\n', "\r\n").into(),
        MODULE.replace('\n', "\r").into(),
        utf16(format!("\u{feff}{MODULE}"), u16::to_le_bytes),
        utf16(format!("\u{feff}{MODULE}"), u16::to_be_bytes),
        utf16(MODULE.into(), u16::to_le_bytes),
        format!("---\n# nothing\n---\n{other}\n---\n\u{feff}{MODULE}...\n---\nresources: [a.yaml]\n").into(),
        as_json.into(),
        format!("{other}{as_json}\n{other}").into(),
        format!(r#"{{"apiVersion": "v1", "kind": "List", "items": [{other}, {as_json}]}}"#).into(),
        format!(r#"{{"apiVersion": "keystead.dev/v1alpha1", "kind": "ModuleList", "items": [{as_json}]}}"#).into(),
        merged.into(),
    ];
    let expected = read_bytes(MODULE).resources().cloned().collect::<Vec<_>>();
    assert_eq!(expected[0].id.to_string(), "Module/keystead/lab");
    assert_eq!(
        (&expected[0].spec["displayName"], &expected[0].spec["alwaysOn"]),
        (&json!("Labor für 医院 😀"), &json!(true))
    );
    for (index, form) in forms.into_iter().enumerate() {
        let manifests = read_bytes(form);
        assert_eq!(lines(&manifests), [""; 0], "form {index}");
        assert_eq!(manifests.resources().cloned().collect::<Vec<_>>(), expected, "form {index}");
    }
}

#[test]
fn a_fault_has_its_file_line_resource_field_and_remedy() {
    let text = format!("{MODULE}---\n{}", MODULE.replace("lab", "two").replace("alwaysOn", "allwaysOn"));
    assert_eq!(
        only_finding(text.replace('\n', "\r\n")),
        "a.yaml:15: error: Module keystead/two: spec.allwaysOn: unknown field; did you mean `alwaysOn`?"
    );
    let listed = only_finding(format!("{MODULE}  dependsOn:\n    - a\n    - b c\n"));
    assert!(listed.starts_with("a.yaml:10: error: Module keystead/lab: spec.dependsOn[1]: "), "{listed}");
}

#[test]
fn what_might_be_a_damaged_resource_is_never_skipped() {
    for (from, to, expected) in [
        (
            "kind: Module",
            "kind: Modul",
            ":2: error: Modul keystead/lab: kind: Keystead has no kind \"Modul\"; did you mean `Module`?",
        ),
        ("v1alpha1", "v1", "write keystead.dev/v1alpha1"),
        ("keystead.dev", "keysted.dev", "write keystead.dev/v1alpha1"),
        ("keystead.dev/v1alpha1", "v1", "write keystead.dev/v1alpha1"),
        ("apiVersion", "apiversion", "did you mean `apiVersion`?"),
        ("kind: Module\n", "", "kind: this field is required"),
        ("  alwaysOn", "\talwaysOn", ":7: error: this line is indented with a tab"),
        ("yes", "yes\n  alwaysOn: no", ":8: error: Module keystead/lab: spec.alwaysOn: this field is given twice"),
        ("yes", "yes\n  <<: {alwaysOn: no}", "given twice"),
        ("yes", "{{ .Values.on }}", "render a template first"),
        ("apiVersion: ", "apiVersion:\u{a0}", ":1: error: this line has a no-break space"),
        ("apiVersion", "```yaml\napiVersion", ":1: error: this line is a Markdown fence"),
        ("apiVersion", "// lab\napiVersion", ":1: error: // starts no comment"),
        ("yes", "*missing", "not valid YAML"),
        ("yes", "&self [*self]", "its own anchor"),
        ("yes", "\0", ":7: error: this line holds a control character"),
        (MODULE, "apiVer", "not an object"),
    ] {
        let finding = only_finding(MODULE.replace(from, to));
        assert!(finding.contains(expected), "{to}: {finding}");
    }
    let swallowed = only_finding(format!("{MODULE}apiVersion: v1\nkind: Service\n"));
    assert!(swallowed.contains("between two objects put a line of ---"), "{swallowed}");
}

#[test]
fn a_legacy_code_page_is_refused_at_its_line() {
    let finding = only_finding(&b"kind: Module\n# f\xfcr\n"[..]);
    assert_eq!(finding, "a.yaml:2: error: this is neither UTF-8 nor UTF-16 text; save the file as UTF-8");
}

#[test]
fn aliases_nesting_and_size_are_limited() {
    let doubling = (1..60).map(|n| format!("a{n}: &a{n} [*a{0}, *a{0}]\n", n - 1)).collect::<String>();
    assert!(only_finding(format!("a0: &a0 x\n{doubling}")).contains("aliases expand to more than 64 MiB"));
    let chain = (1..200).map(|n| format!("a{n}: &a{n} [*a{}]\n", n - 1)).collect::<String>();
    assert!(only_finding(format!("a0: &a0 x\n{chain}")).contains("nested more than 100 deep"));
    assert!(only_finding(format!("{}{}", "[".repeat(200), "]".repeat(200))).contains("nested more than 100 deep"));
    assert!(only_finding(MODULE.replace("Labor", &"x".repeat(2 << 20))).contains("1.5 MiB"));
}

#[test]
fn a_file_at_each_limit_is_read_and_one_past_it_is_not() {
    let nested = |depth: usize| check_yaml(&format!("{}x{}", "[".repeat(depth), "]".repeat(depth))).is_ok();
    assert!(nested(100) && !nested(101));
    // With the weight of its node, the scalar stands for 1 MiB.
    let aliased = |count| check_yaml(&format!("[&a {}{}]", "x".repeat((1 << 20) - 64), ", *a".repeat(count))).is_ok();
    assert!(aliased(64) && !aliased(65));
    let read = |size: usize| read_bounded(Ok(&vec![b' '; size][..])).map(|bytes| bytes.len());
    assert_eq!((read(32 << 20), read((32 << 20) + 1)), (Ok(32 << 20), Err("it is larger than 32 MiB".into())));
}

#[test]
fn an_escaped_nul_is_refused_before_it_reaches_the_database() {
    let spec = r#"{redirectUris: ["https://a.example/cb"], secret: {template: {A: "\0"}}}"#;
    assert!(only_finding(object("OAuthClient", "web", spec)).contains("no NUL character"));
}

#[test]
fn a_damaged_secret_matters_only_where_it_is_referred_to_and_is_never_shown() {
    let secret = "{apiVersion: v1, kind: Secret, metadata: {name: s}, data: {k: 'hunter2!'}}".to_owned();
    assert_eq!(checked(std::slice::from_ref(&secret)), [""; 0]);
    let client = object("OAuthClient", "c", "{grantTypes: [client_credentials], secret: {from: {name: s, key: k}}}");
    assert_eq!(
        checked(&[secret, client]),
        ["a.yaml:1: error: Secret keystead/s: data.k: this is not base64; encode it, or use stringData"]
    );
}

#[test]
fn a_secret_that_is_referred_to_must_opt_in_and_hold_a_usable_value() {
    let client = object("OAuthClient", "c", "{grantTypes: [client_credentials], secret: {from: {name: s, key: k}}}");
    let secret = |role: &str, data: &str| {
        format!(
            "{{apiVersion: v1, kind: Secret, metadata: {{name: s, labels: {{keystead.dev/role: {role}}}}}, stringData: {data}}}"
        )
    };
    let good = "{k: a-long-enough-value-of-my-own-choosing}";
    assert_eq!(checked(&[client.clone(), secret("input", good)]), [""; 0]);
    assert!(
        checked(std::slice::from_ref(&client))[0].contains("warning: OAuthClient keystead/c: spec.secret.from.name")
    );
    for (secret, expected) in [
        (secret("other", good), "keystead.dev/role: input"),
        (secret("input", "{j: v}"), "key k of Secret s does not exist"),
        (secret("input", r#"{k: "v\n"}"#), "newline"),
    ] {
        let found = checked(&[client.clone(), secret]);
        assert!(found[0].contains("error") && found[0].contains(expected), "{found:?}");
    }
}

#[test]
fn a_namespace_gets_only_what_its_workspace_gives() {
    let oidc = "oidc: {issuer: 'https://a.example', clientId: a}";
    let found = |workspace: &str| {
        checked(&[
            object("Workspace", "mercy", workspace),
            object("OAuthClient", "team/c", "{grantTypes: [client_credentials], workspace: mercy}"),
            object("SSOProvider", "team/p", &format!("{{workspace: mercy, provisioning: {{role: owner}}, {oidc}}}")),
        ])
    };
    assert_eq!(found("{namespaces: [team], namespaceMaxRole: owner}"), [""; 0]);
    for (workspace, severity, words) in [
        ("{namespaces: [team]}", "warning", "namespaceMaxRole"),
        ("{clientNamespaces: [team], namespaceMaxRole: owner}", "error", "declare only clients"),
    ] {
        let found = found(workspace);
        assert!(matches!(&found[..], [only] if only.contains(severity) && only.contains(words)), "{found:?}");
    }
}

#[test]
fn resources_are_checked_against_each_other() {
    let base = [
        object(
            "Workspace",
            "mercy",
            "{domains: [mercy.example], namespaces: [mercy], nodes: [{id: north, type: site}]}",
        ),
        object("Module", "core", "{alwaysOn: true}"),
        object("Module", "lab", "{dependsOn: [core], nodeTypes: [site]}"),
        object("Module", "scan", "{dependsOn: [lab]}"),
        object("ModuleLicense", "l", "{workspace: mercy, node: north, modules: [lab]}"),
        object("SigningKey", "k", "{}"),
        object("OAuthClient", "c", "{grantTypes: [client_credentials], clientId: c}"),
        object(
            "SSOProvider",
            "mercy/p",
            "{workspace: mercy, domains: [mercy.example], oidc: {issuer: 'https://a.example', clientId: a}}",
        ),
    ];
    assert_eq!(checked(&base), [""; 0]);
    let license = |spec: &str| object("ModuleLicense", "x", spec);
    let client =
        |path, more: &str| object("OAuthClient", path, &format!("{{grantTypes: [client_credentials], {more}}}"));
    let provider = |path, more: &str| {
        object("SSOProvider", path, &format!("{{oidc: {{issuer: 'https://a.example', clientId: a}}, {more}}}"))
    };
    for (added, expected) in [
        (object("Module", "core", "{}"), "metadata.name: this repeats Module keystead/core at a.yaml:3"),
        (object("Module", "shop/x", "{}"), "metadata.namespace: "),
        (
            object("Module", "x", "{dependsOn: [cor]}"),
            "spec.dependsOn[0]: no Module \"cor\" is among the files; did you mean `core`?",
        ),
        (
            object("SigningKey", "x", "{algorithm: RS256}"),
            "spec.algorithm: the algorithm RS256 belongs to SigningKey keystead/k",
        ),
        (
            object("Workspace", "x", "{domains: [mercy.example]}"),
            "spec.domains[0]: the domain mercy.example belongs to",
        ),
        (license("{workspace: merci, modules: [core]}"), "spec.workspace: no Workspace \"merci\""),
        (license("{workspace: mercy, node: nort, modules: [core]}"), "did you mean `north`?"),
        (
            license("{workspace: mercy, node: north, modules: [scan, lab]}"),
            "spec.modules[1]: lab at the node north of mercy belongs to",
        ),
        (license("{workspace: mercy, modules: [lab]}"), "only at nodes of type site"),
        (license("{workspace: mercy, modules: [scan]}"), "scan depends on lab, which is not licensed here"),
        (license("{workspace: mercy, modules: [core], state: Suspended}"), "spec.state: core is always on"),
        (
            client("x", "serviceAccountName: a, secret: {template: {k: '{{ clientSecret }}'}}"),
            "spec.secret.template.k: ",
        ),
        (object("Workspace", "x", "{members: [{email: a@b..}]}"), "spec.members[0].email: "),
        (client("x", "clientId: c"), "spec.clientId: the client id c belongs to"),
        (client("x", "secret: {name: c-oauth}"), "spec.secret.name: the Secret keystead/c-oauth belongs to"),
        (client("x", "accessToken: {algorithm: ES256}"), "no SigningKey among the files has the algorithm ES256"),
        (client("shop/x", "workspace: mercy"), "does not list the namespace shop"),
        (client("shop/x", "scopes: [keystead:admin]"), "spec.scopes"),
        (provider("mercy/x", "workspace: mercy, domains: [other.example]"), "spec.domains[0]: "),
        (provider("mercy/x", "workspace: mercy, domains: [mercy.example]"), "belongs to SSOProvider mercy/p"),
    ] {
        let found = checked(&[&base[..], std::slice::from_ref(&added)].concat());
        assert!(
            found.len() == 1 && found[0].starts_with("a.yaml:17: error") && found[0].contains(expected),
            "{added}\n{found:#?}"
        );
    }
}

#[test]
fn modules_that_depend_on_each_other_are_each_reported() {
    let module = |name, needs| object("Module", name, &format!("{{dependsOn: [{needs}]}}"));
    let found = checked(&[module("a", "b"), module("b", "c"), module("c", "b")]);
    assert!(found.len() == 2 && found.iter().all(|finding| finding.contains("cycle")), "{found:#?}");
}

#[test]
fn referring_to_a_refused_resource_is_no_second_fault() {
    let found = checked(&[object("Module", "a", "{dependsOn: [b]}"), object("Module", "b", "{alwaysOn: 1}")]);
    assert!(found.len() == 1 && found[0].contains("spec.alwaysOn"), "{found:#?}");
}

#[test]
fn the_schema_reserves_exactly_the_prefixes_of_generated_ids() {
    use strum::IntoEnumIterator;

    let mut generated: Vec<_> =
        keystead_core::ids::IdKind::iter().map(|kind| kind.prefix().trim_end_matches('_')).collect();
    generated.sort_unstable();
    assert_eq!(keystead_crds::RESERVED_ID_PREFIXES, generated, "update the list, then run `make generate`");
}

#[test]
fn suspending_what_another_licence_depends_on_is_only_a_warning() {
    let found = checked(&[
        object("Workspace", "w", "{}"),
        object("Module", "a", "{}"),
        object("Module", "b", "{dependsOn: [a]}"),
        object("ModuleLicense", "a", "{workspace: w, modules: [a], state: Suspended}"),
        object("ModuleLicense", "b", "{workspace: w, modules: [b]}"),
    ]);
    assert!(found.len() == 1 && found[0].starts_with("a.yaml:9: warning"), "{found:#?}");
}

#[test]
fn the_passing_of_a_date_does_not_fail_the_files() {
    let found = checked(&[
        object("Workspace", "w", "{}"),
        object("Module", "a", "{}"),
        object("Module", "b", "{dependsOn: [a]}"),
        object("ModuleLicense", "a", r#"{workspace: w, modules: [a], validUntil: "2020-01-01T00:00:00Z"}"#),
        object("ModuleLicense", "b", "{workspace: w, modules: [b]}"),
    ]);
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn a_key_to_import_must_be_readable() {
    let metadata = "{name: s, labels: {keystead.dev/role: input}}";
    let secret = format!("{{apiVersion: v1, kind: Secret, metadata: {metadata}, stringData: {{k: hunter2}}}}");
    let found = checked(&[object("SigningKey", "k", "{importFrom: {name: s, key: k}}"), secret]).concat();
    assert!(found.contains("error: SigningKey keystead/k: spec.importFrom: ") && !found.contains("hunter2"), "{found}");
}
