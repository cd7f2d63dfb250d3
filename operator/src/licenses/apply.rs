use keystead_core::events::Cause;
use keystead_core::events::licensing::{AssignmentConstraintsUpdated, AssignmentCreated, AssignmentStatusChanged};
use keystead_core::licensing::Assignment;
use keystead_core::ownership::Owner;
use keystead_store::declared::licenses::{self, AssignmentRow};
use keystead_store::events;
use serde_json::{Value, json};

use crate::driver::{Reconciler, Step, describe_change};

/// A bundle changes in one transaction: all or nothing.
pub struct Action {
    /// Each with the row that it replaces.
    pub put: Vec<(Option<AssignmentRow>, Assignment)>,
    pub withdraw: Vec<Assignment>,
}

impl Step for Action {
    fn describe(&self) -> Option<String> {
        let what = |it: &Assignment| format!("licence of {} at {}/{}", it.module_code, it.workspace_id, it.node_id);
        let outline = |it: &Assignment| -> Value {
            json!({"inherits": it.inherits, "state": it.state, "validFrom": it.valid_from, "validUntil": it.valid_until, "limits": it.limits})
        };
        let put = self.put.iter().filter_map(|(stored, assignment)| {
            let before = stored.as_ref().filter(|row| !row.withdrawn).map(|row| outline(&row.assignment));
            describe_change(what(assignment), before.as_ref(), &outline(assignment))
        });
        let withdrawn = self.withdraw.iter().map(|assignment| format!("withdraw {}", what(assignment)));
        Some(put.chain(withdrawn).collect::<Vec<_>>().join("; "))
    }
}

pub async fn apply(reconciler: &Reconciler, owner: &Owner, action: Action) -> anyhow::Result<()> {
    let (mut tx, cause) = (reconciler.store.begin().await?, Cause::new(owner, reconciler.clock.now()));
    for Assignment { id, workspace_id, state, .. } in action.withdraw {
        licenses::withdraw(&mut tx, &id, cause.at).await?;
        events::record(
            &mut tx,
            &cause,
            &AssignmentStatusChanged { assignment_id: id, workspace_id, state, withdrawn: true },
        )
        .await?;
    }
    for (stored, assignment) in action.put {
        licenses::put(&mut tx, &assignment, cause.at).await?;
        let Assignment { id: assignment_id, workspace_id, node_id, module_code, state, .. } = assignment.clone();
        let Some(AssignmentRow { assignment: before, withdrawn }) = stored else {
            events::record(
                &mut tx,
                &cause,
                &AssignmentCreated { assignment_id, workspace_id, node_id, module_code, state },
            )
            .await?;
            continue;
        };
        if withdrawn || before.state != state {
            let (assignment_id, workspace_id) = (assignment_id.clone(), workspace_id.clone());
            events::record(
                &mut tx,
                &cause,
                &AssignmentStatusChanged { assignment_id, workspace_id, state, withdrawn: false },
            )
            .await?;
        }
        if (Assignment { state, ..before }) != assignment {
            events::record(&mut tx, &cause, &AssignmentConstraintsUpdated { assignment_id, workspace_id }).await?;
        }
    }
    Ok(tx.commit().await?)
}
