import { failed } from "./advice";

/** Faults in the form of a request, a query or an acknowledgement. */
export const requestErrors = {
  XML_PARSE_ERROR: failed(
    "The request is not valid under the registry's DTD.",
    "Correct what the details name, and check the protocol version.",
  ),
  MISSING_POST_PARAMETERS: failed(
    "The post lacks the registrar id, the request or the signature.",
    "Check for a proxy that alters requests.",
  ),
  EXTRA_POST_PARAMETERS: failed(
    "The post has a field that the registry does not expect.",
    "Check the URL, and for a proxy that alters requests.",
  ),
  WRONG_MIME_TYPE: failed("The post is not form-encoded.", "Check for a proxy that alters requests."),
  VERMAJOR_TOO_HIGH: failed(
    "The registry speaks an older version of the protocol.",
    "Set the connection to the registry's version.",
  ),
  REQUEST_TOO_LONG: failed("The request is too long.", "Send fewer actions at a time."),
  MESSAGE_TOO_LARGE: failed("The request is over the registry's size limit.", "Send fewer actions at a time."),
  NO_ACTION: failed("The request asks for nothing to be done.", "Include at least one change."),
  UNKNOWN_TRANSACTION_TYPE: failed(
    "The registry does not know this action.",
    "Check the action's name and the protocol version.",
  ),
  INVALID_FIELD: failed("The registry does not accept one of the values.", "Correct the field that it names."),
  INVALID_FIELDSET: failed(
    "Some of these fields cannot be used together.",
    "Send them as separate changes, or leave one out.",
  ),
  MISSING_MANDATORY_FIELD: failed(
    "A required field is missing.",
    "Fill in the field that it names. If that is the UDAI, the domain is with another registrar.",
  ),
  UNEXPECTED_FIELD: failed("A field is not allowed here.", "Leave out the field that it names."),
  UNDEFINED_VALUE: failed("A field has no value.", "Fill it in, or leave it out."),
  MULTIPLE_VALUE_IN_FIELD: failed("A field was given more than once.", "Give it one value."),
  CONFLICTING_RESULTS_PARAMETERS: failed(
    "A count cannot be paged.",
    "Use CountResults without MaxResults or SkipResults.",
  ),
  INVALID_DATE_RANGE: failed("The date range is not valid.", "Check that it starts before it ends."),
  INVALID_WILDCARD_IN_DOMAINNAMEFILTER: failed(
    "A wildcard is not allowed in this filter.",
    "Give the domain's whole name.",
  ),
  NUMBER_OF_FILTERS_EXCEEDS_MAX: failed("There are too many filters.", "Split them over several requests."),
  NO_MESSAGE_FILTER_VALUES: failed(
    "The request does not say which messages to fetch.",
    "Give an ActionId or a date range, or use queue mode.",
  ),
  MESSAGE_DOES_NOT_EXIST: failed(
    "There is no such message to acknowledge.",
    "Use the message's own OrigRegistrarId and TransId.",
  ),
  ALREADY_ACKED_MESSAGE: failed("The message has already been acknowledged.", "Go on to the next message."),
};
