//! Distances that a VRPLIB file lists, whole or as a triangle.

use echoroute_model::{Matrix, Table};

use super::parts::Parts;
use crate::{Finding, quoted};

/// The matrix with depots first, or `None` when distances come from coordinates.
pub fn read(parts: &Parts, is_depot: &[bool]) -> Result<Option<Matrix>, Finding> {
    let kind = parts.setting("EDGE_WEIGHT_TYPE");
    let section = match (
        kind.map(|row| (row, row.text.to_uppercase())),
        parts.section("EDGE_WEIGHT_SECTION"),
    ) {
        (_, Some(section)) => section,
        (None, None) => return Ok(None),
        (Some((_, kind)), None) if kind == "EUC_2D" || kind == "EXACT_2D" => return Ok(None),
        (Some((row, _)), None) => {
            let cause = format!("Distances of type {} can't be worked out.", quoted(row.text));
            return Err(row.error(cause, "Use EUC_2D, or list them in an EDGE_WEIGHT_SECTION."));
        }
    };
    let layout = parts.setting("EDGE_WEIGHT_FORMAT");
    let name = layout.map_or("FULL_MATRIX".to_owned(), |row| row.text.to_uppercase());
    // One triangle by columns is the other by rows.
    let is_listed: fn(usize, usize) -> bool = match name.as_str() {
        "FULL_MATRIX" => |_, _| true,
        "LOWER_ROW" | "UPPER_COL" => |row, column| column < row,
        "UPPER_ROW" | "LOWER_COL" => |row, column| column > row,
        "LOWER_DIAG_ROW" | "UPPER_DIAG_COL" => |row, column| column <= row,
        "UPPER_DIAG_ROW" | "LOWER_DIAG_COL" => |row, column| column >= row,
        _ => {
            let cause = format!("EDGE_WEIGHT_FORMAT {} is unknown.", quoted(&name));
            let remedy = "Use FULL_MATRIX, or a triangle such as LOWER_ROW.";
            return Err(layout.unwrap_or(section.heading).error(cause, remedy));
        }
    };
    let size = is_depot.len();
    let triangles = u64::from(is_listed(0, 1)) + u64::from(is_listed(1, 0));
    let (nodes, diagonal) = (size as u64, u64::from(is_listed(0, 0)));
    let expected = triangles * nodes * (nodes - 1) / 2 + diagonal * nodes;
    let found: usize = section.rows().map(|row| row.fields().count()).sum();
    if found as u64 != expected {
        let cause =
            format!("A {name} of {size} nodes has {expected} numbers, but here are {found}.");
        return Err(section.heading.error(cause, "Correct DIMENSION, or get the whole file."));
    }

    let mut weights = vec![0.0; size * size];
    let cells = (0..size * size).map(|cell| (cell / size, cell % size));
    let fields = section.rows().flat_map(|row| row.fields().map(move |field| (row, field)));
    for ((from, to), (row, field)) in cells.filter(|&(from, to)| is_listed(from, to)).zip(fields) {
        let weight = row.number(field)?;
        if weight < 0.0 {
            return Err(row.error(format!("There is a distance of {weight}."), "Give 0 or more."));
        }
        weights[from * size + to] = weight;
        if triangles == 1 {
            weights[to * size + from] = weight;
        }
    }
    let mut order: Vec<usize> = (0..size).collect();
    order.sort_by_key(|&node| !is_depot[node]);
    let table = Table::from_fn(size, |from, to| weights[order[from] * size + order[to]]);
    Ok(Some(Matrix::new(table.clone(), table)))
}
