"""Decides what a table means. Start reading at `verdict.interpret`, which runs the steps.

Words used throughout this package. Columns are given by their index from 0.
- The *ends* of a tie (edge) are its two vertices, and its *strength* is its weight. A *loop* is a
  row whose ends are equal. *Named ends* have standard headings, such as From and To.
- A *party* is whoever can be an end: a person, a telephone, an account. A *record* is one row.
- The *key* is the column that names each row's own person, and the *partners* are those that the
  row ties to them: in a *series* of columns ("Friend 1", "Friend 2") or a *name list* ("Bo; Cy").
- A *mark* is a cell for yes or no, such as x. *Answers* are columns that say whether a listed pair
  is tied. *Codes* are a few values that fill many rows, such as 1 for arrested and 2 for free.
- A column `means` some header words if its heading is one, and `mentions` them if it contains one.
"""
