"""Vietnamese names of ISIC Rev. 4 activities, and of their products. Model-labelled."""

# Accents are dropped in matching, so most single syllables would be ambiguous.
TERMS = {
    # Broad words
    "01-09": "khu vực i$",
    "05-39": "công nghiệp",
    "05-43": "khu vực ii$",
    "10-33": "chế biến chế tạo|công nghiệp chế biến|chế tạo$",
    "45-98": "dịch vụ$|khu vực iii$",
    "84-88": "phi thị trường|phục vụ cộng đồng",
    "90-98": "dịch vụ khác$|cá nhân và cộng đồng",
    # Agriculture, forestry and fishing
    "01": "nông nghiệp|nông lâm$|nông sản$|săn bắt$",
    "011-013": (
        "trồng trọt|trồng cây|trồng lúa$|thóc$|ngũ cốc|cây hàng năm|cây lâu năm|cây ăn quả$"
        "|cây công nghiệp|cây lương thực|mía$|rau$|cà phê nhân|mủ cao su$"
    ),
    "014": "chăn nuôi|gia súc|gia cầm|trâu bò$|nuôi ong$",
    "02": "lâm nghiệp|lâm sản$|trồng rừng|khai thác gỗ$",
    "03": "thủy sản$|hải sản$|ngư nghiệp|đánh bắt$",
    # Mining
    "05-09": "khai khoáng|khai thác mỏ$|khoáng sản$",
    "05": "khai thác than$|than cứng|than non$|than đá$",
    "06": "dầu thô$|khí đốt tự nhiên|khí tự nhiên|khí thiên nhiên|dầu khí$",
    "07": "quặng kim loại|quặng sắt$|khai thác quặng",
    "08": "khai khoáng khác$|khai thác đá$|cát sỏi$|đất sét|khai thác muối",
    "09": "hỗ trợ khai thác mỏ$|hỗ trợ khai khoáng|thăm dò$",
    # Manufacturing
    "10": (
        "thực phẩm|thịt$|sản phẩm từ sữa$|chế biến sữa$|bánh kẹo|xay xát|sản xuất đường$"
        "|dầu mỡ động|thức ăn gia súc|thức ăn chăn nuôi|chế biến thủy sản$|bảo quản thủy sản$"
        "|bảo quản rau$"
    ),
    "11": "đồ uống|rượu$|sản xuất bia$|nước giải khát|nước khoáng",
    "12": "thuốc lá$|thuốc lào$",
    "13": "dệt$|sản xuất sợi$|vải dệt",
    "14": "trang phục|may mặc$|quần áo$|dệt may$",
    "15": "sản xuất da$|thuộc da$|da thuộc|da giày|giày dép|túi xách|va li$",
    "16": "chế biến gỗ$|sản phẩm từ gỗ$|gỗ dán$|tre nứa$|rơm rạ$|tết bện",
    "17": "sản xuất giấy|sản phẩm từ giấy|bột giấy|giấy và",
    "18": "in ấn$|sao chép|bản ghi$",
    "19": "than cốc$|dầu mỏ tinh chế|lọc dầu$|xăng dầu$",
    "20": "hóa chất|hóa dầu$|phân bón|thuốc trừ sâu|xà phòng|mỹ phẩm|sợi nhân tạo",
    "21": "hóa dược|dược liệu|dược phẩm|sản xuất thuốc$",
    "22": "cao su$|plastic|nhựa$|săm lốp",
    "23": "phi kim loại|thủy tinh|xi măng|gốm sứ$|bê tông|gạch$|vật liệu xây dựng",
    "24-25": "kim loại",
    "24": "sản xuất kim loại|luyện kim|thép$|kim loại màu|đúc kim loại",
    "25": "kim loại đúc sẵn|sản phẩm từ kim loại|cấu kiện kim loại|vũ khí$|đạn dược",
    "26": "điện tử$|máy vi tính|máy tính|quang học|thiết bị truyền thông|đồng hồ$|bán dẫn$",
    "27": "thiết bị điện$|mô tơ$|máy phát điện|ắc quy$|dây cáp$|chiếu sáng|đồ điện dân dụng",
    "28": "máy móc|máy thông dụng|máy chuyên dụng",
    "29-30": "phương tiện vận tải",
    "29": "xe có động cơ$|ô tô$|rơ moóc",
    "30": "phương tiện vận tải khác$|đóng tàu$|máy bay$|đầu máy$|toa xe$|xe đạp$",
    "31": "giường$|bàn ghế$|đồ nội thất",
    "31-33": "chế biến chế tạo khác$",
    "32": "kim hoàn$|trang sức|đồ chơi|nhạc cụ$|dụng cụ y tế$|dụng cụ thể",
    "33": "lắp đặt máy móc|sửa chữa máy móc|bảo dưỡng máy móc",
    # Utilities and construction
    "35-39": "điện nước$",
    "35": (
        "phân phối điện$|sản xuất điện$|truyền tải điện$|điện lực|khí đốt$|hơi nước|nước nóng"
        "|điều hòa không khí|năng lượng"
    ),
    "36": "cấp nước|nước sạch",
    "37": "thoát nước|nước thải",
    "38": "rác thải|chất thải|tái chế$|phế liệu",
    "39": "xử lý ô nhiễm",
    "41-43": "xây dựng",
    "41": "xây dựng nhà$|nhà các loại",
    "42": "kỹ thuật dân dụng|công trình đường|công trình công ích",
    "43": "xây dựng chuyên dụng|phá dỡ$|hoàn thiện công trình",
    # Trade, transport and hospitality
    "45-47": "thương mại|thương nghiệp",
    "45": "sửa chữa ô tô$|bán ô tô$|sửa chữa xe có động cơ$|mô tô xe máy",
    "46": "bán buôn|bán sỉ$",
    "47": "bán lẻ$|siêu thị$",
    "49-53": "vận tải|logistic",
    "49": "đường sắt$|đường bộ$|đường ống$|xe buýt",
    "50": "đường thủy|vận tải biển|ven biển|viễn dương|hàng hải$",
    "51": "hàng không",
    "52": "kho bãi|hỗ trợ cho vận tải|hỗ trợ vận tải|bốc xếp",
    "53": "bưu chính|chuyển phát",
    "55": "lưu trú$|khách sạn$",
    "56": "ăn uống|nhà hàng$",
    # Information, finance and real estate
    "58-63": "thông tin$|truyền thông",
    "58": "xuất bản$",
    "59": "điện ảnh$|phim$|ghi âm$",
    "60": "phát thanh|truyền hình",
    "61": "viễn thông",
    "62": "lập trình|lập trình máy vi tính|phần mềm|công nghệ thông tin|tư vấn máy vi tính",
    "63": "dịch vụ thông tin|xử lý dữ liệu",
    "64-66": "tài chính",
    "64": "ngân hàng|dịch vụ tài chính|trung gian tiền tệ|tín dụng",
    "65": "bảo hiểm|hưu trí$",
    "66": "tài chính khác$|hỗ trợ dịch vụ tài chính|chứng khoán",
    "68": "bất động sản|nhà ở$|nhà tự có$",
    # Business services
    "69-75": "chuyên môn|khoa học và công nghệ",
    "69-82": "dịch vụ kinh doanh|dịch vụ tư vấn",
    "69": "pháp luật|kế toán|kiểm toán",
    "70": "trụ sở văn phòng|tư vấn quản lý",
    "71": "kiến trúc|phân tích kỹ thuật|tư vấn kỹ thuật",
    "72": "nghiên cứu",
    "73": "quảng cáo|nghiên cứu thị trường",
    "74": "khoa học và công nghệ khác$|thiết kế$|nhiếp ảnh",
    "75": "thú y$",
    "77-82": "hoạt động hành chính|dịch vụ hỗ trợ$",
    "77": "cho thuê$|cho thuê máy móc",
    "78": "việc làm$|cung ứng lao động",
    "79": "du lịch|lữ hành",
    "80": "điều tra$|bảo đảm an toàn|dịch vụ bảo vệ$",
    "81": "vệ sinh nhà cửa|cảnh quan$",
    "82": "hành chính văn phòng|hỗ trợ văn phòng|hỗ trợ kinh doanh",
    # Public and personal services
    "84": (
        "quản lý nhà nước|quốc phòng|an ninh$|bảo đảm xã hội|đảm bảo xã hội|đảng cộng sản"
        "|bảo hiểm xã hội bắt buộc|chính phủ$"
    ),
    "85": "giáo dục|đào tạo|đại học|trường học",
    "86": "y tế$|bệnh viện|nha khoa$|phòng khám",
    "87": "điều dưỡng|chăm sóc tập trung",
    "87-88": "trợ giúp xã hội|cứu trợ xã hội",
    "90-93": "nghệ thuật|vui chơi|giải trí$|văn hóa$",
    "90": "sáng tác",
    "91": "thư viện|bảo tàng",
    "92": "xổ số$|cá cược|đánh bạc",
    "93": "thể thao",
    "94": "hiệp hội|tôn giáo|công đoàn|đoàn thể$",
    "95": "sửa chữa máy vi tính|đồ dùng cá nhân",
    "96": "phục vụ cá nhân|giặt là$|cắt tóc|tang lễ$",
    "97-98": "làm thuê$|hộ gia đình|tự tiêu dùng",
    "99": "cơ quan quốc tế|tổ chức quốc tế",
}

# A bare "trừ" also occurs in "thuốc trừ sâu" and, without accents, in "lưu trú" and "trụ sở".
EXCEPT = (
    "ngoại trừ$|loại trừ$|không bao gồm|không kể$|trừ ô tô|trừ máy móc|trừ bảo hiểm|trừ giường"
    "|trừ xe$"
)
