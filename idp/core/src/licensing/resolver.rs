//! Which modules are effective at a node.

use std::collections::BTreeMap;

use serde::Serialize;

use super::{Assignment, LicenseState, Limits, Module};
use crate::clock::Timestamp;

static NO_LIMITS: Limits = Limits { seats: None, usage: BTreeMap::new() };

/// All that bears on one node: for each module, the deepest assignment that applies there. It holds at any time.
#[derive(Clone, Debug, Default)]
pub struct Lineage {
    deciding: BTreeMap<String, Assignment>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, utoipa::ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct EffectiveModule<'a> {
    pub code: &'a str,
    pub state: LicenseState,
    /// Where the deciding assignment is; null for an always-on module without one.
    pub source_node: Option<&'a str>,
    #[schema(value_type = Option<String>, format = DateTime)]
    pub valid_until: Option<Timestamp>,
    pub limits: &'a Limits,
    /// Only in a user's answer, and only where the licence has seats.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seat_held: Option<bool>,
    #[serde(skip)]
    pub assignment_id: Option<&'a str>,
}

/// Why a module is not effective.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Obstacle {
    #[error("no licence applies at this node")]
    NotLicensed,
    #[error("its licence has not begun")]
    NotYetValid,
    #[error("its licence has expired")]
    Expired,
    #[error("its licence is suspended")]
    Suspended,
    #[error("its licence was terminated")]
    Terminated,
    #[error("it depends on {0}, which is not effective here")]
    DependencyNotEffective(String),
}

impl Obstacle {
    /// The `reason` in the API's explanation.
    pub fn code(&self) -> &'static str {
        match self {
            Self::NotLicensed => "not_licensed",
            Self::NotYetValid => "not_yet_valid",
            Self::Expired => "expired",
            Self::Suspended => "suspended",
            Self::Terminated => "terminated",
            Self::DependencyNotEffective(_) => "dependency_not_effective",
        }
    }
}

/// Every module of the catalogue, by code.
pub type Resolution<'a> = BTreeMap<&'a str, Result<EffectiveModule<'a>, Obstacle>>;

impl Lineage {
    /// `path` leads from the root to the node. Assignments off the path are ignored.
    pub fn new(path: &[String], assignments: impl IntoIterator<Item = Assignment>) -> Self {
        let depths: BTreeMap<_, _> = path.iter().zip(1..).collect();
        let mut applying: Vec<(usize, Assignment)> = assignments
            .into_iter()
            .filter_map(|assignment| Some((*depths.get(&assignment.node_id)?, assignment)))
            .filter(|(depth, assignment)| assignment.inherits || *depth == path.len())
            .collect();
        applying.sort_by_key(|(depth, _)| *depth);
        let mut deciding = BTreeMap::new();
        deciding.extend(applying.into_iter().map(|(_, assignment)| (assignment.module_code.clone(), assignment)));
        Self { deciding }
    }

    pub fn deciding(&self, code: &str) -> Option<&Assignment> {
        self.deciding.get(code)
    }

    pub fn resolve<'a>(&'a self, catalogue: &'a [Module], now: Timestamp) -> Resolution<'a> {
        let mut resolution: Resolution =
            catalogue.iter().map(|module| (module.code.as_str(), self.on_its_own(module, now))).collect();
        // Each round strikes out the modules whose dependency fell in the round before.
        let mut settled = false;
        while !std::mem::replace(&mut settled, true) {
            for module in catalogue.iter().filter(|module| !module.always_on) {
                let is_effective = |code: &str| resolution.get(code).is_some_and(Result::is_ok);
                if is_effective(&module.code)
                    && let Some(missing) = module.depends_on.iter().find(|needed| !is_effective(needed))
                {
                    resolution.insert(&module.code, Err(Obstacle::DependencyNotEffective(missing.clone())));
                    settled = false;
                }
            }
        }
        resolution
    }

    fn on_its_own<'a>(&'a self, module: &'a Module, now: Timestamp) -> Result<EffectiveModule<'a>, Obstacle> {
        let licence = self.deciding(&module.code).ok_or(Obstacle::NotLicensed).and_then(|it| running(it, now));
        let licence = if module.always_on { licence.ok() } else { Some(licence?) };
        let binding = licence.filter(|_| !module.always_on);
        Ok(EffectiveModule {
            code: &module.code,
            state: binding.map_or(LicenseState::Active, |it| it.state),
            source_node: licence.map(|it| it.node_id.as_str()),
            valid_until: binding.and_then(|it| it.valid_until),
            limits: licence.map_or(&NO_LIMITS, |it| &it.limits),
            seat_held: None,
            assignment_id: licence.map(|it| it.id.as_str()),
        })
    }
}

fn running(assignment: &Assignment, now: Timestamp) -> Result<&Assignment, Obstacle> {
    match assignment.state_at(now) {
        LicenseState::Suspended => Err(Obstacle::Suspended),
        LicenseState::Expired => Err(Obstacle::Expired),
        LicenseState::Terminated => Err(Obstacle::Terminated),
        _ if assignment.valid_from.is_some_and(|from| now < from) => Err(Obstacle::NotYetValid),
        LicenseState::Trial | LicenseState::Active => Ok(assignment),
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::{btree_map, vec};
    use proptest::prelude::*;
    use proptest::sample::{Index, select};

    use super::*;

    const NODES: usize = 7;
    const MODULES: usize = 5;

    fn at(second: i64) -> Timestamp {
        Timestamp::from_timestamp(second, 0).unwrap()
    }

    #[derive(Debug)]
    struct World {
        /// Of each node but the root, which is 0.
        parents: Vec<usize>,
        catalogue: Vec<Module>,
        assignments: Vec<Assignment>,
    }

    impl World {
        fn parent(&self, node: usize) -> Option<usize> {
            node.checked_sub(1).map(|index| self.parents[index])
        }

        /// The rules as they are written, one module at a time.
        fn naively_effective(&self, code: &str, node: usize, now: Timestamp) -> bool {
            let module = self.catalogue.iter().find(|module| module.code == code).unwrap();
            module.always_on
                || self.naively_deciding(code, node).is_some_and(|it| {
                    [LicenseState::Trial, LicenseState::Active].contains(&it.state)
                        && it.valid_from.is_none_or(|from| from <= now)
                        && it.valid_until.is_none_or(|until| now < until)
                        && module.depends_on.iter().all(|needed| self.naively_effective(needed, node, now))
                })
        }

        fn naively_deciding(&self, code: &str, node: usize) -> Option<&Assignment> {
            std::iter::successors(Some(node), |node| self.parent(*node)).find_map(|place| {
                let here = |it: &&Assignment| it.module_code == code && it.node_id == place.to_string();
                self.assignments.iter().find(here).filter(|it| it.inherits || place == node)
            })
        }
    }

    prop_compose! {
        fn worlds()(
            parents in vec(any::<Index>(), NODES - 1),
            modules in vec((prop::bool::weighted(0.15), vec(any::<Index>(), 0..3)), MODULES),
            assignments in btree_map((0..NODES, 0..MODULES), (
                prop::bool::weighted(0.7),
                select(vec!["active", "active", "active", "trial", "trial", "suspended", "expired", "terminated"]),
                prop::option::weighted(0.2, 0..4i64),
                prop::option::weighted(0.2, 0..4i64),
            ), 0..25),
        ) -> World {
            let catalogue = modules.into_iter().enumerate().map(|(index, (always_on, needs))| Module {
                code: format!("m{index}"),
                name: String::new(),
                always_on,
                depends_on: needs.iter().filter(|_| index > 0).map(|it| format!("m{}", it.index(index))).collect(),
                node_types: Vec::new(),
                owner: None,
            });
            let assignments = assignments.into_iter().map(|((node, module), (inherits, state, from, until))| Assignment {
                id: format!("{node}-{module}"),
                workspace_id: "0".into(),
                node_id: node.to_string(),
                module_code: format!("m{module}"),
                inherits,
                state: state.parse().unwrap(),
                valid_from: from.map(at),
                valid_until: until.map(at),
                limits: Limits::default(),
                owner: None,
            });
            World {
                parents: parents.iter().zip(1..).map(|(parent, node)| parent.index(node)).collect(),
                // Dependants first, so that one round is not enough.
                catalogue: catalogue.rev().collect(),
                assignments: assignments.collect(),
            }
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(1000))]

        #[test]
        fn the_resolver_agrees_with_a_naive_one(world in worlds(), node in 0..NODES, second in 0..4i64) {
            let upwards = std::iter::successors(Some(node), |node| world.parent(*node));
            let mut path: Vec<_> = upwards.map(|node| node.to_string()).collect();
            path.reverse();
            let lineage = Lineage::new(&path, world.assignments.clone());
            let resolution = lineage.resolve(&world.catalogue, at(second));
            for module in &world.catalogue {
                let verdict = &resolution[module.code.as_str()];
                prop_assert_eq!(verdict.is_ok(), world.naively_effective(&module.code, node, at(second)));
                if let (Ok(effective), false) = (verdict, module.always_on) {
                    let deciding = world.naively_deciding(&module.code, node).map(|it| it.id.as_str());
                    prop_assert_eq!(effective.assignment_id, deciding);
                }
            }
        }
    }
}
