//! `make cluster`: the stack of the end-to-end tests, kept running until it is interrupted.

use anyhow::Result;
use keystead_e2e::{Stack, tool};
use tokio::signal::unix::{SignalKind, signal};

#[tokio::main]
async fn main() -> Result<()> {
    let (mut interrupt, mut terminate) = (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    tokio::select! {
        failure = serve() => failure,
        _ = interrupt.recv() => Ok(()),
        _ = terminate.recv() => Ok(()),
    }
}

async fn serve() -> Result<()> {
    println!("Starting etcd, kube-apiserver, the operator and the IdP...");
    let stack = Stack::start().await?;
    let user = stack.keystead.create_user("demo@example.com").await?;
    println!(
        "
  Issuer  {issuer}
  User    {email}, password {password}
  Logs    {operator_log} (operator), {idp_log} (IdP)

In another terminal:

  export KUBECONFIG={kubeconfig}
  {kubectl} get keystead --all-namespaces

Ctrl-C stops everything and removes its data.",
        issuer = stack.issuer(),
        email = user.email,
        password = user.password,
        operator_log = stack.operator.log_path().display(),
        idp_log = stack.idp.log_path().display(),
        kubeconfig = stack.cluster.kubeconfig().display(),
        kubectl = tool("kubectl")?.get_program().display(),
    );
    std::future::pending().await
}
