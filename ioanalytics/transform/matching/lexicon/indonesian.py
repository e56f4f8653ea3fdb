"""Indonesian names of ISIC Rev. 4 activities, and of their products. Model-labelled."""

TERMS = {
    # Broad words
    "01-09": "primer$",
    "05-43": "sekunder",
    "10-33": "industri$|industri pengolahan|manufaktur",
    "45-98": "jasa$|tersier",
    "84-88": "non pasar|kemasyarakatan",
    "90-98": "jasa lain",
    # Agriculture, forestry and fishing
    "01": "pertanian|perburuan",
    "011-013": (
        "tanaman|hortikultura|perkebunan|padi$|jagung|kedelai|palawija|ubi$|kacang|sayur"
        "|buah|tebu$|kelapa|cengkeh|kakao|perkebunan karet"
    ),
    "014": "peternakan|ternak|unggas|sapi$|kambing|susu segar|lebah",
    "02": "kehutanan|hutan|penebangan|pemanenan kayu",
    "03": "perikanan|ikan$|udang|akuakultur|rumput laut",
    # Mining
    "05-09": "pertambangan|tambang|penambangan",
    "05": "batubara|batu bara|lignit",
    "06": "minyak bumi|minyak mentah|gas alam|gas bumi|minyak dan gas|minyak gas|panas bumi",
    "07": "bijih|bijih logam|bijih besi|pasir besi|bauksit",
    "08": "penggalian|barang galian|pasir$|tanah liat|garam",
    "09": "penunjang pertambangan|jasa pertambangan|eksplorasi",
    # Manufacturing
    "10": (
        "makanan|daging|pemotongan hewan|susu$|roti$|gula$|penggilingan|tepung|beras$|pakan$"
        "|minyak nabati|minyak kelapa|minyak goreng|pengawetan|pengolahan ikan|cokelat"
    ),
    "11": "minuman",
    "12": "tembakau|rokok",
    "13": "tekstil|pemintalan|tenun|pertenunan|benang|kain$|permadani|karpet",
    "14": "pakaian|garmen|konveksi",
    "15": "kulit|alas kaki|sepatu|penyamakan",
    "16": "kayu|gabus|anyaman|rotan|bambu|penggergajian",
    "17": "kertas|pulp",
    "18": "percetakan|pencetakan|reproduksi|media rekaman",
    "19": (
        "pengilangan|kilang|kokas|pengilangan minyak bumi|produk dari batu bara"
        "|industri batubara|industri batu bara"
    ),
    "20": "kimia|petrokimia|pupuk|pestisida|cat$|sabun|kosmetik|serat buatan|damar sintetis",
    "21": "farmasi|obat|jamu$",
    "22": "karet|plastik|ban$",
    "23": (
        "bukan logam|galian bukan logam|barang galian bukan logam|non logam|nonlogam|kaca$"
        "|semen$|keramik|beton|batu bata|kapur$"
    ),
    "24-25": "logam",
    "24": "logam dasar|besi$|baja$|aluminium|pengecoran|peleburan",
    "25": "barang logam|barang dari logam|senjata|amunisi",
    "26": "elektronik|komputer|optik|peralatan komunikasi|alat ukur|semikonduktor",
    "27": "peralatan listrik|mesin listrik|motor listrik|baterai|kabel|lampu",
    "28": "mesin|permesinan",
    "29-30": "alat angkut|alat transportasi",
    "29": "kendaraan bermotor|trailer|otomotif|karoseri",
    "30": "alat angkutan lain|alat angkut lain|kapal$|perahu|pesawat terbang|lokomotif",
    "31": "furnitur|mebel|meubel|perabot",
    "31-33": "pengolahan lainnya|industri pengolahan lainnya|industri lainnya",
    "32": "perhiasan|mainan|alat musik|alat olahraga|alat kedokteran|peralatan kedokteran",
    "33": "reparasi dan pemasangan|pemasangan mesin|reparasi mesin",
    # Utilities and construction
    "35-39": "utilitas",
    "35": "listrik|ketenagalistrikan|gas$|uap$|air panas|udara dingin|produksi es$|energi",
    "36": "pengadaan air|air bersih|air minum|pengelolaan air|treatment air",
    "37": "air limbah|pengelolaan air limbah|treatment air limbah",
    "38": "sampah|limbah|daur ulang|pemulihan material",
    "39": "remediasi",
    "41-43": "konstruksi|bangunan",
    "41": "gedung|bangunan tempat tinggal",
    "42": "bangunan sipil|jembatan|pekerjaan umum|prasarana",
    "43": "konstruksi khusus",
    # Trade, transport and hospitality
    "45-47": "perdagangan",
    "45": "reparasi mobil|perdagangan mobil|perawatan mobil|sepeda motor|bengkel",
    "46": "perdagangan besar|grosir",
    "47": "eceran|ritel|toko$",
    "49-53": "transportasi|angkutan|pengangkutan|logistik",
    "49": "angkutan darat|transportasi darat|angkutan rel|kereta api|jalan raya|saluran pipa",
    "50": (
        "angkutan laut|angkutan air|angkutan perairan|angkutan sungai|penyeberangan|pelayaran"
        "|transportasi laut"
    ),
    "51": "angkutan udara|transportasi udara|penerbangan",
    "52": "pergudangan|penyimpanan|penunjang angkutan|pelabuhan",
    "53": "pos$|kurir",
    "55": "akomodasi|hotel|perhotelan|penginapan",
    "56": "restoran|makan minum|penyediaan makanan|penyediaan makanan dan minuman|boga$|katering",
    # Information, finance and real estate
    "58-63": "informasi|komunikasi|media$",
    "58": "penerbitan",
    "59": "film|gambar bergerak|video|perekaman suara",
    "60": "penyiaran|televisi|radio$",
    "61": "telekomunikasi|telepon",
    "62": "pemrograman komputer|konsultasi komputer|teknologi informasi|perangkat lunak",
    "63": "jasa informasi|pengolahan data",
    "64-66": "keuangan",
    "64": "bank|perbankan|perantara keuangan|perantara moneter|pembiayaan|pegadaian",
    "65": "asuransi|reasuransi|pensiun",
    "66": "penunjang keuangan|penunjang jasa keuangan|penunjang asuransi|bursa|pialang",
    "68": "real estat|realestat|sewa bangunan|perumahan|properti",
    # Business services
    "69-75": "profesional|ilmiah|teknis",
    "69-82": "jasa perusahaan|jasa bisnis",
    "69": "hukum|akuntansi",
    "70": "kantor pusat|konsultasi manajemen",
    "71": "arsitek|keinsinyuran|uji teknis",
    "72": "penelitian|riset",
    "73": "periklanan|iklan|penelitian pasar|riset pasar",
    "74": "teknis lainnya|desain|fotografi",
    "75": "kesehatan hewan|dokter hewan|veteriner",
    "77-82": "penunjang usaha",
    "77": "penyewaan|persewaan|sewa guna",
    "78": "ketenagakerjaan|tenaga kerja",
    "79": "agen perjalanan|biro perjalanan|penyelenggara tur|reservasi",
    "80": "keamanan dan penyelidikan|jasa keamanan",
    "81": "jasa untuk gedung|pertamanan|kebersihan",
    "82": "administrasi kantor|penunjang kantor",
    # Public and personal services
    "84": "administrasi pemerintah|pemerintahan|pertahanan|jaminan sosial|ketertiban",
    "85": "pendidikan|sekolah|perguruan tinggi|pelatihan",
    "86": "kesehatan|rumah sakit|dokter|klinik",
    "87": "panti$|di dalam panti",
    "87-88": "kegiatan sosial|aktivitas sosial|jasa sosial|di luar panti",
    "90-93": "kesenian|hiburan|rekreasi|kebudayaan",
    "90": "kreativitas|seni pertunjukan",
    "91": "perpustakaan|museum|arsip",
    "92": "perjudian|pertaruhan",
    "93": "olahraga|olah raga",
    "94": "keanggotaan|organisasi|keagamaan|serikat",
    "95": "reparasi komputer|reparasi barang|keperluan pribadi",
    "96": "perorangan|pangkas rambut|salon|binatu|pemakaman",
    "97-98": "rumah tangga sebagai pemberi kerja|aktivitas rumah tangga|melayani rumah tangga",
    "99": "badan internasional|ekstra internasional",
}

EXCEPT = "kecuali|selain$|tidak termasuk|tanpa$|bukan mobil|bukan mesin"
