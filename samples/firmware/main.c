/* Checks NMEA sentences as they arrive on a serial line, with no line buffer:
 * the matcher's stream and a checksum are all that it keeps. */
#include "board.h"
#include "nmea.h"

enum { END_OF_TRANSMISSION = 4 };

struct sentence {
    nmea_stream syntax;
    uint8_t sum;    /* of the bytes between $ and * */
    uint8_t stated; /* the two hexadecimal digits after * */
    bool after_star;
};

static void begin(struct sentence *sentence)
{
    nmea_init(&sentence->syntax);
    sentence->sum = '$';
    sentence->stated = 0;
    sentence->after_star = false;
}

static void take(struct sentence *sentence, uint8_t byte)
{
    nmea_feed(&sentence->syntax, &byte, 1);
    if (sentence->after_star)
        sentence->stated =
            (uint8_t)(sentence->stated * 16 + byte - (byte <= '9' ? '0' : 'A' - 10));
    else if (byte == '*')
        sentence->after_star = true;
    else
        sentence->sum ^= byte;
}

static const char *judge(const struct sentence *sentence)
{
    const int rule = nmea_stream_rule(&sentence->syntax);
    if (rule == 0)
        return "malformed";
    if (sentence->sum != sentence->stated)
        return "bad checksum";
    if (rule == nmea_RULE_FIX)
        return "a fix";
    return rule == nmea_RULE_COURSE ? "a course" : "another sentence";
}

static void print(const char *text)
{
    while (*text)
        serial_put(*text++);
}

int main(void)
{
    struct sentence sentence;
    serial_open();
    begin(&sentence);
    for (uint8_t byte; (byte = serial_get()) != END_OF_TRANSMISSION;) {
        if (byte == '\n') {
            print("\r\n    ");
            print(judge(&sentence));
            print("\r\n");
            begin(&sentence);
        } else if (byte != '\r') {
            serial_put((char)byte);
            take(&sentence, byte);
        }
    }
    return 0;
}
