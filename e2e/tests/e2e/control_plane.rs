//! What the other tests rely on.

use anyhow::Result;
use keystead_e2e::{Cluster, ControlPlane};

#[tokio::test]
async fn the_control_plane_gives_a_service_account_no_rights_of_its_own() -> Result<()> {
    let control_plane = ControlPlane::start(&[]).await?;
    let admin = Cluster::connect(control_plane.kubeconfig())?;
    admin.create_namespaces(&["shop"]).await?;
    admin.kubectl(&["create", "serviceaccount", "--namespace=shop", "nobody"]).await?;
    admin.kubectl(&["create", "secret", "generic", "--namespace=shop", "till", "--from-literal=pin=1234"]).await?;
    let token = admin.service_account_token("shop", "nobody", None).await?;
    let nobody = Cluster::connect(admin.kubeconfig_with_token(&token).await?)?;

    assert_eq!(admin.secret("shop", "till").await?["pin"], "1234");
    let refusal = nobody.secret("shop", "till").await.unwrap_err().to_string();
    assert!(refusal.contains(r#"User "system:serviceaccount:shop:nobody" cannot get"#), "{refusal}");
    Ok(())
}

/// Run alone, the second round gets the first one's servers. Beside other tests, it may get theirs.
#[tokio::test]
async fn a_control_plane_holds_nothing_of_an_earlier_test() -> Result<()> {
    for _ in 0..2 {
        let control_plane = ControlPlane::with_crds(&[]).await?;
        let admin = Cluster::connect(control_plane.kubeconfig())?;
        assert_eq!(admin.kubectl(&["get", "keystead,secrets,events", "--all-namespaces", "--output=name"]).await?, "");

        // `create` fails on what exists already.
        admin.kubectl(&["create", "namespace", "shop"]).await?;
        admin.kubectl(&["create", "clusterrole", "till", "--verb=get", "--resource=secrets"]).await?;
        let held = "
            apiVersion: keystead.dev/v1alpha1
            kind: OAuthClient
            metadata: {name: till, namespace: shop, finalizers: [example.com/held]}
            spec: {grantTypes: [client_credentials]}";
        admin.apply(held).await?;
    }
    Ok(())
}
