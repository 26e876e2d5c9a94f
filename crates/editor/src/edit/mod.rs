//! Carries out commands. A refusal may leave the contents half changed, so callers pass a clone.

mod fields;
mod items;
mod matrix;
mod routes;
mod scenarios;

use std::sync::Arc;

use echoroute_model::Problem;

use crate::{Applied, Command, Contents, Field, Refusal};

pub fn carry_out(contents: &mut Contents, command: Command) -> Result<Applied, Refusal> {
    match command {
        Command::RenameProblem(name) => {
            if contents.problem.name != name.trim() {
                Arc::make_mut(&mut contents.problem).name = name.trim().to_owned();
            }
        }
        Command::SetSetting(setting, text) => {
            change_problem(contents, |problem| setting.set(problem, &text))?;
        }
        Command::ReplaceProblem(new) => {
            change_problem(contents, |problem| {
                *problem = *new;
                Ok(())
            })?;
            routes::forget_missing(contents);
        }
        Command::DropMatrix => change_problem(contents, matrix::discard)?,
        Command::AddStop(point) => {
            return change_problem(contents, |problem| items::add_stop(problem, point));
        }
        Command::AddDepot(point) => {
            return change_problem(contents, |problem| items::add_depot(problem, point));
        }
        Command::AddVehicleType => return change_problem(contents, items::add_vehicle_type),
        Command::AddCompartment => change_problem(contents, items::add_compartment)?,
        Command::RemoveCompartment(compartment) => {
            change_problem(contents, |problem| items::remove_compartment(problem, compartment))?;
        }
        Command::Move(moves) => return items::relocate(contents, &moves),
        Command::Remove(removed) => {
            let applied = change_problem(contents, |problem| items::remove(problem, &removed))?;
            routes::forget_missing(contents);
            return Ok(applied);
        }
        Command::Set { items, field: field @ (Field::Id | Field::Name), text } => {
            fields::rename(contents, &items, field, text.trim())?;
        }
        Command::Set { items, field, text } => {
            change_problem(contents, |problem| fields::set(problem, &items, field, &text))?;
        }
        Command::SetPlan { plan, run } => routes::set_plan(contents, plan, run),
        Command::ClearPlan => contents.planned = None,
        Command::MoveStops { stops, to } => routes::move_stops(contents, &stops, &to)?,
        Command::SetVehicle { route, depot, vehicle_type } => {
            routes::set_vehicle(contents, route, depot, vehicle_type)?;
        }
        Command::ReverseRoute(route) => routes::reverse(contents, route)?,
        Command::Lock { route, locked } => routes::lock(contents, route, locked)?,
        Command::Pin { stops, pinned } => routes::pin(contents, &stops, pinned)?,
        Command::SaveScenario(name) => scenarios::save(contents, &name)?,
        Command::RestoreScenario(index) => scenarios::restore(contents, index)?,
        Command::RenameScenario(index, name) => scenarios::rename(contents, index, &name)?,
        Command::RemoveScenario(index) => scenarios::remove(contents, index)?,
    }
    Ok(Applied::default())
}

/// Makes a change that bears on the plan, unless it would leave the problem with a fault.
fn change_problem<T>(
    contents: &mut Contents,
    change: impl FnOnce(&mut Problem) -> Result<T, Refusal>,
) -> Result<T, Refusal> {
    let mut problem = Problem::clone(&contents.problem);
    let outcome = change(&mut problem)?;
    if problem != *contents.problem {
        refuse_faults(&problem)?;
        contents.problem = Arc::new(problem);
        mark_out_of_date(contents);
    }
    Ok(outcome)
}

fn mark_out_of_date(contents: &mut Contents) {
    if let Some(planned) = &mut contents.planned {
        (planned.out_of_date, planned.run) = (true, None);
    }
}

fn refuse_faults(problem: &Problem) -> Result<(), Refusal> {
    problem.faults().first().map_or(Ok(()), |fault| Err(Refusal::new(fault.to_string())))
}
