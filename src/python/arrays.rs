//! Functions of arrays. One that reads its input in place keeps the GIL while it does.

use numpy::prelude::*;
use numpy::{Element, PyArray1, PyArray2, PyArrayDyn, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;

use crate::simd::Backend;
use crate::{measures, spectrum, symmetry, text};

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

/// The spins of a C-contiguous array of any shape, row after row.
fn spins_in(values: &Bound<'_, PyAny>, backend: Backend) -> Option<Vec<i8>> {
    fn read<T: Element + Copy + PartialEq + From<i8>>(
        values: &Bound<'_, PyAny>,
        backend: Backend,
    ) -> Option<Vec<i8>> {
        let array = values.cast::<PyArrayDyn<T>>().ok().filter(|a| a.is_c_contiguous())?;
        measures::to_spins(array.try_readonly().ok()?.as_slice().ok()?, backend)
    }
    read::<i8>(values, backend)
        .or_else(|| read::<i64>(values, backend))
        .or_else(|| read::<f64>(values, backend))
}

#[pyfunction]
pub fn to_spins<'py>(values: &Bound<'py, PyAny>) -> PyResult<Option<Array1<'py, i8>>> {
    let spins = spins_in(values, Backend::from_environment()?);
    Ok(spins.map(|spins| spins.into_pyarray(values.py())))
}

#[pyfunction]
pub fn energy(values: &Bound<'_, PyAny>, periodic: bool) -> PyResult<Option<i64>> {
    let backend = Backend::from_environment()?;
    let spins = spins_in(values, backend).filter(|spins| !spins.is_empty());
    Ok(spins.map(|spins| measures::energies(&spins, spins.len(), periodic, backend)[0]))
}

#[pyfunction]
pub fn decode_rows(
    py: Python<'_>,
    texts: Vec<PyBackedStr>,
) -> (Array1<'_, i8>, Array1<'_, i64>, Array1<'_, u8>) {
    let mut rows = text::Rows::default();
    py.detach(|| texts.iter().for_each(|text| rows.push(text.as_bytes())));
    (rows.spins.into_pyarray(py), rows.lengths.into_pyarray(py), rows.notations.into_pyarray(py))
}

#[pyfunction]
pub fn autocorrelations<'py>(
    rows: PyReadonlyArray2<'py, i8>,
    periodic: bool,
) -> PyResult<Array2<'py, i64>> {
    let (spins, n) = flat(&rows)?;
    rows_of(
        rows.py(),
        measures::autocorrelations(spins, n, periodic, Backend::from_environment()?)?,
        n,
    )
}

#[pyfunction]
pub fn energies<'py>(
    rows: PyReadonlyArray2<'py, i8>,
    periodic: bool,
) -> PyResult<Array1<'py, i64>> {
    let (spins, n) = flat(&rows)?;
    Ok(measures::energies(spins, n, periodic, Backend::from_environment()?).into_pyarray(rows.py()))
}

#[pyfunction]
pub fn peak_sidelobes(rows: PyReadonlyArray2<'_, i8>, periodic: bool) -> PyResult<Array1<'_, i64>> {
    let (spins, n) = flat(&rows)?;
    Ok(measures::peak_sidelobes(spins, n, periodic, Backend::from_environment()?)
        .into_pyarray(rows.py()))
}

#[pyfunction]
pub fn orbit(spins: PyReadonlyArray1<'_, i8>) -> PyResult<Array2<'_, i8>> {
    rows_of(spins.py(), symmetry::orbit(spins.as_slice()?).concat(), spins.len())
}

#[pyfunction]
pub fn canonical_rows(rows: PyReadonlyArray2<'_, i8>) -> PyResult<Array2<'_, i8>> {
    let (spins, n) = flat(&rows)?;
    rows_of(rows.py(), spins.chunks_exact(n).flat_map(symmetry::canonical).collect(), n)
}

#[pyfunction]
pub fn border_classes(py: Python<'_>, n: usize, m: usize) -> PyResult<Array2<'_, i8>> {
    rows_of(py, py.detach(|| symmetry::border_classes(n, m))?.concat(), n)
}

#[pyfunction]
pub fn energy_table(py: Python<'_>, n: usize, threads: usize) -> PyResult<Array1<'_, i32>> {
    let backend = Backend::from_environment()?;
    Ok(py.detach(|| spectrum::energy_table(n, threads, backend))?.into_pyarray(py))
}
