"""The input formats, in the order in which they are tried. Games and payoffs share them."""

from exactnuc.formats.arrays.archives import MAT, NPZ
from exactnuc.formats.arrays.npy import NPY
from exactnuc.formats.contents import FileFormat, TextFormat
from exactnuc.formats.documents.parsing import read_json
from exactnuc.formats.pasted.code import read_code
from exactnuc.formats.pasted.equations import read_equations
from exactnuc.formats.pasted.lists import read_print_out
from exactnuc.formats.pasted.named_vectors import read_named_vector
from exactnuc.formats.pasted.votes import read_vote
from exactnuc.formats.sheets.delimited import read_delimited
from exactnuc.formats.sheets.workbooks import WORKBOOK

#: A file in none of these is text. NPY is first, as it may be too large to load.
FILE_FORMATS: tuple[FileFormat, ...] = (NPY, NPZ, MAT, WORKBOOK)

#: Text in none of these is a bare list. Each is given it without prompts and comments.
TEXT_FORMATS: tuple[TextFormat, ...] = (
    read_json,
    read_vote,
    read_named_vector,
    read_print_out,
    read_equations,
    read_code,
    read_delimited,
)
