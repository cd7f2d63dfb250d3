//! What was released keeps its names.

use anyhow::Result;
use keystead_e2e::{Interface, RELEASED_INTERFACE, checkout};

#[tokio::test]
async fn every_released_name_is_still_there() -> Result<()> {
    let record = std::fs::read_to_string(checkout(RELEASED_INTERFACE))?;
    for kind in ["api", "chart", "command", "discovery", "event", "metrics", "resource"] {
        assert!(record.lines().any(|line| line.starts_with(kind)), "{RELEASED_INTERFACE} has no {kind}");
    }
    let gone = record.parse::<Interface>()?.without(&Interface::read(&checkout("")).await?);
    assert!(gone.is_empty(), "These names were released, so keep them beside any new ones:\n{gone}");
    Ok(())
}

#[test]
fn a_name_that_goes_is_noticed_and_stays_in_the_record() -> Result<()> {
    let mut record: Interface = "chart: image issuer\nchart image: tag\n".parse()?;
    let next: Interface = "chart: issuer tag\n".parse()?;
    assert_eq!(record.without(&next).to_string(), "chart: image\nchart image: tag\n");

    record.extend(next);
    assert_eq!(record.to_string(), "chart: image issuer tag\nchart image: tag\n");
    Ok(())
}
