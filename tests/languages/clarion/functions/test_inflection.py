import pytest

from tplgen.languages.clarion.functions.inflection import plural, singular

PAIRS = """
    order_line/order_lines OrderLine/OrderLines ORDER_LINE/ORDER_LINES userID/userIDs CATEGORY/CATEGORIES
    status/statuses order_status/order_statuses address/addresses series/series person/people Person/People
    sales_person/sales_people category/categories index/indexes news/news data/data metadata/metadata
    analysis/analyses box/boxes case/cases bonus/bonuses movie/movies day/days key/keys query/queries
    database/databases house/houses warehouse/warehouses license/licenses response/responses size/sizes
    batch/batches cache/caches wish/wishes quiz/quizzes hero/heroes photo/photos shoe/shoes shelf/shelves
    archive/archives human/humans woman/women child/children alias/aliases menu/menus sku/skus api/apis
    schema/schemas area/areas tax/taxes class/classes process/processes diagnosis/diagnoses base/bases
    use/uses cause/causes price/prices slice/slices matrix/matrices epoch/epochs id/ids staff/staff
"""


@pytest.mark.parametrize("pair", PAIRS.split())
def test_both_ways_and_twice(pair):
    one, many = pair.split("/")
    assert (plural(one), plural(many), singular(many), singular(one)) == (many, many, one, one)


@pytest.mark.parametrize("name", ["", "address2", "注文", "row_"])
def test_a_name_that_ends_in_no_english_word_stays(name):
    assert (plural(name), singular(name)) == (name, name)


def test_a_count_of_one_gives_the_singular():
    assert [plural("otters", count) for count in (0, 1, "1", 2)] == ["otters", "otter", "otter", "otters"]
