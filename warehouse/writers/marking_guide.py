"""The words on the first sheet of a marked workbook."""

STEPS = (
    "Each other sheet is a copy of one of yours, coloured as it was read. Correct what is wrong.",
    "1. In cell A2, choose what the sheet holds. To its right, give region, year and unit.",
    "2. Column A has a drop-down beside every row, and row 4 has one above every column. To give "
    "many lines one role, drag the cell's corner, or copy and paste it.",
    "3. Settle every yellow cell. Replace '?' by a choice. Where it says 'guess?', choose from the "
    "list, or delete that word if the guess is right.",
    "4. Save, and run: iow load {file} --into NAME",
    "If a sheet has two matrices, such as supply above use, copy it (right-click its tab, Move or "
    "Copy, Create a copy) and mark one matrix on each.",
    "To read other years' files in the same way, add --save-layout layout.toml to that command, "
    "and load them with --layout layout.toml.",
    "The grey letters and numbers are those of your own sheet. Leave them as they are.",
)
PERSIAN_STEPS = (
    "هر برگهٔ دیگر رونوشت یکی از برگه‌های شماست و رنگ‌ها نشان می‌دهند که چگونه خوانده شده است.",
    "۱. در خانهٔ A2 محتوای برگه را برگزینید و در کنار آن منطقه، سال و واحد را بنویسید.",
    "۲. نقش هر سطر را در ستون A و نقش هر ستون را در سطر 4 از فهرست کشویی برگزینید.",
    "۳. خانه‌های زرد نامعلوم یا حدسی‌اند. نقش درست را برگزینید، یا اگر حدس درست است واژهٔ guess? را "
    "پاک کنید.",
    "۴. پرونده را ذخیره کنید و با فرمان iow load بارگذاری کنید.",
    "اگر برگه‌ای دو ماتریس دارد، از آن رونوشت بگیرید و در هر کدام یک ماتریس را نشانه‌گذاری کنید.",
)

ROLES = (
    ("sector", "A sector or product of the matrix.", "بخش یا محصول"),
    (
        "codes",
        "The row or column with the sectors' codes, or with their names if they have no codes.",
        "کدها",
    ),
    ("names", "The line with their names, beside the codes.", "نام‌ها"),
    ("final use", "After the colon, you may type a category of your own.", "تقاضای نهایی"),
    ("exports", "To abroad, to other regions, or outside (both).", "صادرات"),
    ("imports", "By product. Choose 'minus imports' if they are printed as negatives.", "واردات"),
    ("imported inputs", "A row of each sector's imports, below domestic use.", "نهاده‌های وارداتی"),
    ("taxes on products", "A row of taxes less subsidies on products.", "خالص مالیات بر محصول"),
    ("valuation", "Margins and taxes by product, in a supply table.", "حاشیه‌ها و مالیات‌ها"),
    (
        "value added",
        (
            "If several lines have the same role, their sum is stored. So mark either the parts or "
            "their total, not both."
        ),
        "ارزش افزوده",
    ),
    ("satellite", "Employment, or any name that you type after the colon.", "اشتغال و مانند آن"),
    ("output", "Each sector's output.", "ستانده"),
    ("total", "A printed sum. It is not stored.", "جمع"),
    ("not read", "Left out on purpose.", "خوانده نمی‌شود"),
    ("figures", "In accounts: every row and column of figures, totals too.", "ارقام حساب‌ها"),
    ("labels", "In accounts: the line of regions, of sectors, or of years.", "منطقه، بخش یا سال"),
)
"""Each kind of role, with its meaning in English and in Persian."""
