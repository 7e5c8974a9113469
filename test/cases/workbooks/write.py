"""Writes the cases of ../exports.json, and a sample ledger, as workbooks by two real programs.

Run it with Python 3, openpyxl and LibreOffice installed. The tests read the files that it leaves.
"""
import csv, datetime, io, json, pathlib, re, subprocess, tempfile
import openpyxl
from openpyxl.utils.datetime import CALENDAR_MAC_1904

HERE = pathlib.Path(__file__).parent
CASES = json.loads((HERE.parent / 'exports.json').read_text())['cases']


def separator(text):
    return next((mark for mark in '|;' if mark in text), ',')


def typed(cell):
    """A cell as a package stores it: numbers and dates are no text."""
    if re.fullmatch(r'-?[1-9][\d,]*\.\d\d|0\.00', cell):
        return float(cell.replace(',', ''))
    if re.fullmatch(r'\d+,\d\d', cell):
        return float(cell.replace(',', '.'))
    if re.fullmatch(r'[1-9]\d*', cell):
        return int(cell)
    if re.fullmatch(r'\d{4}-\d\d-\d\d', cell):
        return datetime.date.fromisoformat(cell)
    return cell or None


def convert(source, *options, kind='xlsx'):
    command = ['soffice', '--headless', *options, '--convert-to', kind, '--outdir', HERE, source]
    subprocess.run(command, check=True, capture_output=True)


def sample(is_1904=False):
    book = openpyxl.Workbook()
    if is_1904:
        book.epoch = CALENDAR_MAC_1904
    book.active.title = 'Notes'
    book.active.append(['Exported for the auditor'])
    sheet = book.create_sheet('Invoices')
    sheet.append(['Sales in March'])
    sheet.merge_cells('A1:E1')
    sheet.append(['Invoice No', 'Date', 'Net', 'Currency', 'Total'])
    for line, (number, net) in enumerate([(1001, 2000), (1002, 260), (1004, 100), (1005, 50), (1009, 10)], 3):
        sheet.append([number, datetime.date(2031, 3, 4), net, 'EUR', f'=C{line}*1.19'])
    sheet.merge_cells('D3:D7')
    sheet.append(['Total', None, None, None, '=SUM(E3:E7)'])
    return book


with tempfile.TemporaryDirectory() as scratch:
    for index, case in enumerate(CASES):
        text = case['text']
        delimiter = separator(text)
        book = openpyxl.Workbook()
        for row in csv.reader(io.StringIO(text), delimiter=delimiter):
            book.active.append([typed(cell) for cell in row])
        book.save(HERE / f'{index}-openpyxl.xlsx')
        source = pathlib.Path(scratch, f'{index}-libreoffice.csv')
        source.write_text(text)
        language = 1033 if delimiter == ',' else 1031
        convert(source, f'--infilter=CSV:{ord(delimiter)},34,76,1,,{language}')

    # Only LibreOffice works formulas out, so openpyxl's own file has no values for them.
    sample().save(HERE / 'formulas-openpyxl.xlsx')
    for name, is_1904 in [('1900', False), ('1904', True)]:
        source = pathlib.Path(scratch, f'dates{name}-libreoffice.xlsx')
        sample(is_1904).save(source)
        convert(source)
    for kind in ['xls', 'ods']:
        convert(HERE / 'dates1900-libreoffice.xlsx', kind=kind)
