import pytest

from depotwise.inputs.findings import Question
from tests.inputs.files import read

EAST_ASIAN = {
    "cp949": "냉동 봉고,서울 강남점,부산 해운대,대구 물류센터,인천,트럭,광주점,A동",
    "gb18030": "冷藏车,北京朝阳店,上海浦东仓库,广州天河,小型货车,深圳,武汉,成都一号店",
    "cp932": "冷凍車,東京の店,大阪センター,名古屋支店,トラック,札幌,福岡倉庫,ﾄﾗｯｸ",
    "cp950": "冷凍車,台北信義店,高雄倉庫,新竹物流中心,貨車,台中,桃園,花蓮門市",
    "euc_jp": "冷凍車,東京の店,大阪センター,名古屋支店,トラック,札幌,福岡倉庫",
}
ONE_BYTE = {
    "cp1252": "CONCEIÇÃO,Ávila,Müller,Joe’s,4°C,Nº 5,«Été»,12 m³,São João,ÅRHUS,Þórshöfn,Garður",
    "cp1251": "МОСКВА,Москва,Тула,ООО «Вега»,Склад №1",
    "cp1256": "تهران,الرياض,شيراز,دبي,انبار مرکزي",
    "cp1254": "Kadıköy Çarşı,Beşiktaş,İzmir,Bağcılar Güney",
}


def saved(names, encoding):
    return ("id,capacity\n" + "".join(f"{name},800\n" for name in names)).encode(encoding)


@pytest.mark.parametrize("encoding", EAST_ASIAN)
def test_even_one_east_asian_name_is_read_or_asked_about(encoding):
    for name in EAST_ASIAN[encoding].split(","):
        try:
            assert read(saved([name, "Van"], encoding), "vehicles").values["id"][0] == name
        except Question as question:
            assert f"{name} ({encoding})" in [choice.label for choice in question.choices]


@pytest.mark.parametrize("encoding", EAST_ASIAN)
def test_a_few_east_asian_names_are_read(encoding):
    names = EAST_ASIAN[encoding].split(",")[:7]
    reading = read(saved(names, encoding), "vehicles")
    assert reading.values["id"] == names and encoding in reading.notes[0]


@pytest.mark.parametrize("encoding", ONE_BYTE)
def test_other_code_pages_are_not_taken_for_them(encoding):
    for name in ONE_BYTE[encoding].split(","):
        assert read(saved([name], encoding), "vehicles").values["id"] == [name]


@pytest.mark.parametrize("encoding", ["gb18030", "cp949"])
def test_russian_saved_on_an_east_asian_machine_is_asked_about(encoding):
    with pytest.raises(Question, match=f'"Северный склад" \\({encoding}\\)'):
        read(saved(["Северный склад", "Южный"], encoding), "vehicles")
