//! Carries out commands. A refusal may leave the contents half changed, so callers pass a clone.

mod fields;
mod items;
mod matrix;
mod routes;
mod scenarios;

use std::sync::Arc;

use echoroute_model::{MatrixSource, Problem};

use crate::survey::{self, Survey};
use crate::{Applied, Command, Contents, Field, Refusal, Source};

pub fn carry_out(contents: &mut Contents, command: Command) -> Result<Applied, Refusal> {
    let changes_places = matches!(
        command,
        Command::ReplaceProblem(_)
            | Command::AddStop(_)
            | Command::AddDepot(_)
            | Command::Move(_)
            | Command::Remove(_)
    );
    if contents.survey.is_none() || !changes_places {
        return change(contents, command);
    }
    // A measured matrix stands aside during the edit, and then follows it.
    let before = contents.clone();
    Arc::make_mut(&mut contents.problem).drop_matrix();
    let bare = contents.problem.clone();
    let applied = change(contents, command)?;
    if Arc::ptr_eq(&bare, &contents.problem) {
        *contents = before;
    } else {
        survey::follow(contents, &before);
    }
    Ok(applied)
}

fn change(contents: &mut Contents, command: Command) -> Result<Applied, Refusal> {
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
        Command::DropMatrix => {
            change_problem(contents, matrix::discard)?;
            contents.survey = None;
        }
        Command::ImportMatrix(matrix, file) => {
            change_problem(contents, |problem| {
                problem.set_matrix(matrix, MatrixSource::File(file));
                Ok(())
            })?;
            contents.survey = None;
        }
        Command::MeasureBy(source) => measure_by(contents, source)?,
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

fn measure_by(contents: &mut Contents, source: Source) -> Result<(), Refusal> {
    if contents.survey.as_ref().is_none_or(|survey| survey.source != source) {
        survey::refuse_unmeasurable(&contents.problem)?;
        change_problem(contents, matrix::discard)?;
        contents.survey = Some(Arc::new(Survey::begin(source, &contents.problem)));
    }
    Ok(())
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
        contents.mark_out_of_date();
    }
    Ok(outcome)
}

fn refuse_faults(problem: &Problem) -> Result<(), Refusal> {
    problem.faults().first().map_or(Ok(()), |fault| Err(Refusal::new(fault.to_string())))
}
