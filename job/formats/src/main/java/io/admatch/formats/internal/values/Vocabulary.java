package io.admatch.formats.internal.values;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The column names and cell values that admatch recognises. A test checks that docs/sheets.md lists
 * exactly these.
 */
public final class Vocabulary {
  private Vocabulary() {}

  /** What a roster's column can hold. */
  @SuppressWarnings("ImmutableEnumChecker") // The lists cannot be changed.
  public enum Field {
    ADVERTISER(
        "advertiser", "Advertiser ID, Advertiser name, Line item ID, Line item, Line item name"),
    VALUE_PER_CLICK(
        "valuePerClick", "CPC, Cost per click, Price per click, CPC rate, Rate per click"),
    CONTRACT_CPM(
        "contractCpm", "CPM, CPM rate, Cost per mille, Cost per thousand, Price per thousand"),
    RATE("rate", "Net rate, Unit price, Unit cost, Cost per unit, Price"),
    RATE_TYPE(
        "rateType",
        "Cost type, Price type, Pricing model, Pricing type, Pricing, Billing type, Billing "
            + "model, Cost model, Cost method, Rate model, Rate basis"),
    CURRENCY("currency", "Currency code, Rate currency, Billing currency, Ccy"),
    CAPACITY(
        "capacity",
        "Daily goal, Daily cap, Daily limit, Daily impression goal, Daily impression cap, "
            + "Goal per day"),
    FLIGHT_CAPACITY("flightCapacity", "Lifetime goal, Flight goal, Total goal, Lifetime cap"),
    GOAL(
        "goal",
        "Impression goal, Impressions goal, Goal impressions, Booked impressions, Contracted "
            + "impressions, Goal, Goal quantity, Goal units, Impressions booked, Booked quantity, "
            + "Contracted quantity, Units bought, Quantity"),
    GOAL_TYPE(
        "goalType", "Goal period, Goal unit, Goal unit type, Goal metric, Unit type, Cap type"),
    BUDGET(
        "budget",
        "Total budget, Daily budget, Lifetime budget, Spend goal, Click goal, Clicks goal, "
            + "Goal clicks, Booked clicks, Contracted clicks, Share of voice, SOV"),
    START(
        "start",
        "Start date, Start date time, Start time, Flight start, Flight start date, Starts at,"
            + " Begin date, Start at, Starts, Starts on, Start day, First day, Date from, From "
            + "date, Valid from, From, Launch date"),
    END(
        "end",
        "End date, End date time, End time, Flight end, Flight end date, Ends at, End at, "
            + "Ends, Ends on, End day, Last day, Stop date, Expiry date, Date to, To date, Valid "
            + "to, Valid until, Until, To, Expiration date, Finish date"),
    REQUIRED_TAGS(
        "requiredTags",
        "Targeting, Custom targeting, Key values, Key value targeting, Targeting expression, "
            + "Targeting rules, Targeting criteria"),
    STATUS("status", "Delivery status, Serving status, State"),
    ACTIVE("active", "Is active, Enabled, Is enabled, Live, Is live, Running"),
    PAUSED(
        "paused",
        "Is paused, Inactive, Disabled, Is disabled, On hold, Suspended, Cancelled, Canceled,"
            + " Archived, Is archived, Deleted, Is deleted"),
    RESERVATION("reservation", ""),
    RESERVATION_RANK("reservationRank", ""),
    LINE_ITEM_TYPE("lineItemType", "Type"),
    DELIVERY_PACING(
        "deliveryPacing", "Delivery rate type, Delivery rate, Deliver impressions, Pacing");

    private final String key;
    private final List<String> otherNames;

    Field(String key, String otherNames) {
      this.key = key;
      this.otherNames = listOf(otherNames);
    }

    /** The field's own name, as the Avro schemas spell it: {@code valuePerClick}. */
    public String key() {
      return key;
    }

    /**
     * The names that order systems use for the field. If a file has several, the earliest in this
     * list wins.
     */
    public List<String> otherNames() {
      return otherNames;
    }

    /** The field's own name, as the docs spell it: {@code value_per_click}. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** What a cell, or a word in a heading, can mean. */
  @SuppressWarnings("ImmutableEnumChecker") // The collections cannot be changed.
  public enum Word {
    NOTHING(
        "null, \\N, -, --, \u2013, \u2014, n/a, na, none, nil, (blank), (null), <NA>, NaT, "
            + "0000-00-00, 0000-00-00 00:00:00"),
    NO_LIMIT(
        "unlimited, no limit, uncapped, \u221e, open, open ended, ongoing, no end, no end "
            + "date, never, immediately"),
    EVERYONE("all, any, *, RON, ROS, run of network, run of site, untargeted, {}, []"),
    YES("true, yes, y, t, 1, x"),
    NO("false, no, n, f, 0"),
    RUNNING(
        "active, delivering, delivery extended, live, running, serving, started, in flight, "
            + "enabled, on, ready, scheduled, approved, booked, confirmed"),
    STOPPED(
        "paused, paused inventory released, on hold, suspended, stopped, inactive, disabled, "
            + "off, cancelled, canceled, archived, deleted, draft, pending approval, rejected, "
            + "disapproved"),
    FINISHED("completed, complete, ended, finished, expired"),
    PER_THOUSAND("CPM, fixed CPM, per mille, per thousand, cost per mille, cost per thousand"),
    PER_CLICK("CPC, fixed CPC, PPC, per click, cost per click"),
    DAILY("daily, day"),
    LIFETIME("lifetime, total, flight, overall"),
    IMPRESSIONS("impressions, impression, imps, per"),
    PERCENT("%, percent, pct"),
    CENTS("\u00a2, cent, cents, pence, ct, c, p"),
    MICROS("micros, micro"),
    /**
     * Words that may precede a column's name, as in "Campaign end". This does not apply to the
     * {@code advertiser} column.
     */
    ORDER_PREFIX("line item, order, campaign, flight, contract, deal"),
    /**
     * Words that suggest that a roster's column affects the bill. An unread column with one in its
     * name gets a warning.
     */
    TERM(
        "target, targets, targeting, targeted, tags, exclude, excluded, exclusion, "
            + "exclusions, geo, country, countries, region, regions, device, devices, audience, "
            + "daypart, goal, cap, limit, impressions, units, budget, rate, price, CPM, CPC, "
            + "discount, start, end, dates, flight, status, active, paused, pacing, slot, "
            + "placement, placements, section, sections, blocklist, unit, currency, stage, "
            + "approved, pause, hold, stop, deleted, cancelled, canceled, cancellation, negative"),
    /**
     * Values that suggest a kind of order that admatch does not bill. An unread column that has one
     * gets a warning.
     */
    OTHER_KIND(
        "clicks, sponsorship, guaranteed, non-guaranteed, flat, flat fee, flat rate, CPD, CPA, CPV, vCPM, weekly, monthly"),
    /** Words in the name of a roster's column that reports what has happened, and so is no term. */
    REPORTED(
        "delivered, served, shown, actual, spent, revenue, CTR, progress, created, creation, updated, modified, edited, imported, exported"),
    /**
     * The last word in the name of a roster's column that labels an order, whatever its values look
     * like.
     */
    LABEL(
        "ID, IDs, UUID, key, number, no, nr, code, ref, reference, PO, version, name, note, notes, comment, comments, description, phone, zip"),
    STANDARD("standard"),
    SPONSORSHIP("sponsorship"),
    NOT_GUARANTEED("price priority, bulk, preferred deal, ad exchange, AdSense"),
    FILLER("network, house"),
    EVENLY("evenly, even, frontloaded, front loaded"),
    AT_ONCE("as fast as possible, asap"),
    /** Words that suggest that a column of impressions holds the exchange's price. */
    PRICE("CPM, eCPM, RPM, price, floor, bidfloor, bid");

    private static final int LONGEST = 30;
    private static final Pattern JOINT = Pattern.compile("(?<=\\w)(\\h+|[_-])(?=\\w)");

    private final List<String> spellings;
    private final Set<String> plain;

    Word(String spellings) {
      this.spellings = listOf(spellings);
      this.plain =
          this.spellings.stream()
              .map(text -> text.toLowerCase(Locale.ROOT))
              .collect(Collectors.toUnmodifiableSet());
    }

    public List<String> spellings() {
      return spellings;
    }

    /**
     * Whether a value is one of the spellings. Case is ignored, and a hyphen or an underscore may
     * stand for a space.
     */
    public boolean is(Object value) {
      String text = Texts.trim(value.toString()).toLowerCase(Locale.ROOT);
      return plain.contains(text)
          || (text.length() <= LONGEST && plain.contains(JOINT.matcher(text).replaceAll(" ")));
    }
  }

  private static List<String> listOf(String commas) {
    return commas.isEmpty() ? List.of() : List.of(commas.split(", ", -1));
  }
}
