//! Functions of arrays. They read their input in place, as NumPy's own do.

use numpy::prelude::*;
use numpy::{Element, PyArray1, PyArray2, PyArrayDyn, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::PyList;

use super::detached::detached;
use crate::memory::{spare, with_room};
use crate::simd::Backend;
use crate::{Result, measures, rings, spectrum, symmetry, text};

/// A batch is worked through in parts of about so many spins.
pub const SPINS_A_POLL: usize = 1 << 16;

pub type Array1<'py, T> = Bound<'py, PyArray1<T>>;
pub type Array2<'py, T> = Bound<'py, PyArray2<T>>;

pub fn rows_of<T: Element>(py: Python<'_>, values: Vec<T>, n: usize) -> PyResult<Array2<'_, T>> {
    let rows = values.len() / n.max(1);
    values.into_pyarray(py).reshape([rows, n])
}

/// The spins, row after row, and the length of a row.
pub fn flat<'a>(rows: &'a PyReadonlyArray2<i8>) -> PyResult<(&'a [i8], usize)> {
    let n = rows.shape()[1];
    if n == 0 || !rows.is_c_contiguous() {
        return Err(PyValueError::new_err("the rows must be C-contiguous and not empty"));
    }
    Ok((rows.as_slice()?, n))
}

/// The `width` values that `measure` gives for each row.
fn each_row<T: Send>(
    rows: &PyReadonlyArray2<i8>,
    width: usize,
    measure: impl Fn(&[i8], usize, &mut Vec<T>) -> Result + Sync,
) -> PyResult<Vec<T>> {
    let (spins, n) = flat(rows)?;
    detached(rows.py(), spins.len(), |poll| {
        let mut values = with_room(spins.len() / n * width, "the results of the batch")?;
        spare(16 * spins.len().min(SPINS_A_POLL), "the results of the batch")?;
        for part in spins.chunks(SPINS_A_POLL.next_multiple_of(n)) {
            poll()?;
            measure(part, n, &mut values)?;
        }
        Ok(values)
    })
}

fn measured(
    rows: &PyReadonlyArray2<i8>,
    periodic: bool,
    width: usize,
    measure: impl Fn(&[i8], usize, bool, Backend) -> Result<Vec<i64>> + Sync,
) -> PyResult<Vec<i64>> {
    let backend = Backend::from_environment()?;
    each_row(rows, width, |part, n, values| {
        values.extend(measure(part, n, periodic, backend)?);
        Ok(())
    })
}

/// The spins of a C-contiguous array of any shape, row after row.
fn spins_in(values: &Bound<'_, PyAny>, backend: Backend) -> PyResult<Option<Vec<i8>>> {
    fn read<T: Element + Copy + PartialEq + From<i8>>(
        values: &Bound<'_, PyAny>,
        backend: Backend,
    ) -> Option<PyResult<Option<Vec<i8>>>> {
        let array = values.cast::<PyArrayDyn<T>>().ok().filter(|a| a.is_c_contiguous())?;
        let array = array.try_readonly().ok()?;
        let cells = array.as_slice().ok()?;
        Some(detached(values.py(), cells.len(), |poll| measures::to_spins(cells, backend, poll)))
    }
    read::<i8>(values, backend)
        .or_else(|| read::<i64>(values, backend))
        .or_else(|| read::<f64>(values, backend))
        .unwrap_or(Ok(None))
}

#[pyfunction]
pub fn to_spins<'py>(values: &Bound<'py, PyAny>) -> PyResult<Option<Array1<'py, i8>>> {
    let spins = spins_in(values, Backend::from_environment()?)?;
    Ok(spins.map(|spins| spins.into_pyarray(values.py())))
}

#[pyfunction]
pub fn energy(values: &Bound<'_, PyAny>, periodic: bool) -> PyResult<Option<i64>> {
    let backend = Backend::from_environment()?;
    let Some(spins) = spins_in(values, backend)?.filter(|spins| !spins.is_empty()) else {
        return Ok(None);
    };
    Ok(Some(measures::energies(&spins, spins.len(), periodic, backend)?[0]))
}

type Decoded<'py> = (Array1<'py, i8>, Array1<'py, i64>, Array1<'py, u8>);

#[pyfunction]
pub fn decode_rows<'py>(texts: &Bound<'py, PyList>) -> PyResult<Decoded<'py>> {
    let (py, mut held) = (texts.py(), with_room(texts.len(), "the sequences")?);
    for text in texts {
        held.push(text.extract::<PyBackedStr>()?);
    }
    let bytes = held.iter().map(|text| text.len()).sum();
    let rows = detached(py, bytes, |poll| {
        let mut rows = text::Rows::with_room(held.len(), bytes)?;
        for part in held.chunks(16) {
            poll()?;
            part.iter().for_each(|text| rows.push(text.as_bytes()));
        }
        Ok(rows)
    })?;
    Ok((
        rows.spins.into_pyarray(py),
        rows.lengths.into_pyarray(py),
        rows.notations.into_pyarray(py),
    ))
}

#[pyfunction]
pub fn autocorrelations(rows: PyReadonlyArray2<i8>, periodic: bool) -> PyResult<Array2<i64>> {
    let n = rows.shape()[1];
    rows_of(rows.py(), measured(&rows, periodic, n, measures::autocorrelations)?, n)
}

#[pyfunction]
pub fn energies(rows: PyReadonlyArray2<i8>, periodic: bool) -> PyResult<Array1<i64>> {
    Ok(measured(&rows, periodic, 1, measures::energies)?.into_pyarray(rows.py()))
}

#[pyfunction]
pub fn peak_sidelobes(rows: PyReadonlyArray2<i8>, periodic: bool) -> PyResult<Array1<i64>> {
    Ok(measured(&rows, periodic, 1, measures::peak_sidelobes)?.into_pyarray(rows.py()))
}

#[pyfunction]
pub fn orbit(spins: PyReadonlyArray1<i8>, periodic: bool) -> PyResult<Array2<i8>> {
    let (py, spins) = (spins.py(), spins.as_slice()?);
    let members = if periodic {
        detached(py, spins.len().saturating_pow(3), |poll| rings::orbit(spins, poll))
    } else {
        detached(py, spins.len(), |poll| symmetry::orbit(spins, poll))
    };
    rows_of(py, members?, spins.len())
}

#[pyfunction]
pub fn canonical_rings(rows: PyReadonlyArray2<i8>) -> PyResult<Array2<i8>> {
    let (spins, n) = flat(&rows)?;
    let members = detached(rows.py(), 8 * n * spins.len(), |poll| {
        let mut members = with_room(spins.len(), "the results of the batch")?;
        for row in spins.chunks(n) {
            members.extend(rings::canonical(row, poll)?);
        }
        Ok(members)
    })?;
    rows_of(rows.py(), members, n)
}

#[pyfunction]
pub fn canonical_rows(rows: PyReadonlyArray2<i8>) -> PyResult<Array2<i8>> {
    let n = rows.shape()[1];
    let members = each_row(&rows, n, |part, n, members| {
        part.chunks_exact(n).for_each(|row| members.extend(symmetry::canonical(row)));
        Ok(())
    })?;
    rows_of(rows.py(), members, n)
}

#[pyfunction]
pub fn border_classes(py: Python<'_>, n: usize, m: usize) -> PyResult<Array2<'_, i8>> {
    rows_of(py, detached(py, usize::MAX, |poll| symmetry::border_classes(n, m, poll))?, n)
}

#[pyfunction]
pub fn energy_table(py: Python<'_>, n: usize, threads: usize) -> PyResult<Array1<'_, i32>> {
    let backend = Backend::from_environment()?;
    let table = detached(py, usize::MAX, |poll| spectrum::energy_table(n, threads, backend, poll))?;
    Ok(table.into_pyarray(py))
}
