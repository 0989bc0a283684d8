/* What a host prints: the text of a status, and the library's version. */
#include <karri/karri.h>

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

static void each_status_has_a_text_of_its_own(void **state)
{
    (void)state;
    const karri_status unknown = (karri_status)(KARRI_ERR_INFEASIBLE + 1);
    assert_string_equal(karri_status_text(unknown), "unknown status");
    for (karri_status one = KARRI_OK; one < unknown; one++)
        for (karri_status other = one + 1; other <= unknown; other++)
            assert_string_not_equal(karri_status_text(one), karri_status_text(other));
}

static void the_library_is_of_its_headers_version(void **state)
{
    (void)state;
    assert_string_equal(karri_version(), KARRI_VERSION);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_status_has_a_text_of_its_own),
        cmocka_unit_test(the_library_is_of_its_headers_version),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
